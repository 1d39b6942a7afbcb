//! Makes a program's output readable in messages, whatever alphabet and encoding it has.

use crate::package::verdict::Verdict;
use crate::pipeline::judge::TestResult;
use crate::support::text::one_line;
use encoding_rs::{GBK, WINDOWS_1251, WINDOWS_1252};

/// Returns the result with the output that its checker quotes as text, and not as escaped bytes.
pub fn result(result: &TestResult) -> TestResult {
    let mut readable = result.clone();
    if result.verdict == Verdict::Wa {
        readable.detail = unescape(&result.detail);
    }
    readable
}

/// Replaces escapes such as `\xd0\x9e` in a checker's message by the text that they spell.
fn unescape(message: &str) -> String {
    let escaped_byte = |rest: &[u8]| {
        let digits = str::from_utf8(rest.strip_prefix(b"\\x")?.get(..2)?).ok()?;
        let byte = u8::from_str_radix(digits, 16).ok()?;
        (!byte.is_ascii()).then_some(byte)
    };
    let (mut bytes, mut rest) = (Vec::new(), message.as_bytes());
    while let Some(&first) = rest.first() {
        let (byte, length) = escaped_byte(rest).map_or((first, 1), |byte| (byte, 4));
        bytes.push(byte);
        rest = &rest[length..];
    }
    // A checker may cut a long token in the middle of a character.
    let pieces = bytes.utf8_chunks().map(|chunk| chunk.valid());
    let text: String = pieces.collect();
    let is_utf8 = bytes.len() - text.len() < 4 && !text.is_ascii();
    one_line(&if is_utf8 { text } else { decode(&bytes) })
}

/// Decodes a program's output for display. A C++ source that was saved on Windows prints its
/// prompt in the local code page, which can only be guessed.
pub fn decode(bytes: &[u8]) -> String {
    let high: Vec<u8> = bytes.iter().copied().filter(|byte| *byte >= 0x80).collect();
    // An output that was cut may end in the middle of a character.
    let is_utf8 = str::from_utf8(bytes).map_or_else(|error| error.error_len().is_none(), |_| true);
    let is_common_hanzi = |pair: &[u8]| matches!(pair, [0xA1..=0xD7, 0xA1..=0xFE]);
    let has_high_run = bytes
        .windows(3)
        .any(|run| run.iter().all(|byte| *byte >= 0xC0));
    let encoding = if is_utf8 {
        return String::from_utf8_lossy(bytes).into();
    } else if high.chunks(2).all(is_common_hanzi) {
        GBK
    } else if has_high_run {
        WINDOWS_1251
    } else {
        WINDOWS_1252
    };
    encoding.decode_without_bom_handling(bytes).0.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_text_becomes_readable() {
        assert_eq!(
            unescape(r"found `\xd0\x9e\xd1\x82\xd0...`"),
            "found `От...`"
        );
        assert_eq!(unescape(r"found `\xce\xf2\xe2\xe5\xf2`"), "found `Ответ`");
        assert_eq!(unescape(r"found `\x1b\xzz\x`"), r"found `\x1b\xzz\x`");
    }

    #[test]
    fn a_prompt_in_a_code_page_of_windows_is_decoded() {
        for (encoding, prompt) in [
            (WINDOWS_1251, "Введите N:"),
            (GBK, "请输入："),
            (WINDOWS_1252, "Größe:"),
        ] {
            assert_eq!(decode(&encoding.encode(prompt).0), prompt);
        }
    }
}
