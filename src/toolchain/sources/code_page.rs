//! Re-encodes a source for its compiler. Editors save sources with a byte-order mark, in UTF-16, or
//! in a local code page, and many compilers refuse those.

use crate::support::text;
use crate::toolchain::dialect::Dialect;
use encoding_rs::{BIG5, GBK, SHIFT_JIS, WINDOWS_1252};

/// Returns the bytes to give to the compiler.
pub fn for_compiler(bytes: Vec<u8>, dialect: Dialect) -> Vec<u8> {
    if let Ok(text) = text::normalise(&bytes) {
        return text.into_bytes();
    }
    if bytes.contains(&0) || dialect == Dialect::Other {
        return bytes;
    }
    let lines = lines(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes));
    if dialect == Dialect::Python && lines.iter().take(2).any(|line| names_a_code_page(line)) {
        return bytes;
    }
    let is_not_utf8 = |line: &[u8]| str::from_utf8(line).is_err();
    let mut legacy_lines = lines.clone();
    legacy_lines.retain(|line| is_not_utf8(line));
    // The code page cannot be known for sure. A guess is good enough if it keeps the code intact.
    let double_byte = [GBK, SHIFT_JIS, BIG5].into_iter().find(|page| {
        let fits = |line: &&[u8]| !page.decode_without_bom_handling(line).1;
        legacy_lines.iter().all(fits)
    });
    let mend = |line: &&[u8]| {
        if !is_not_utf8(line) {
            line.to_vec()
        } else if dialect.is_c_family() {
            without_false_backslashes(line, double_byte.is_some())
        } else {
            let page = double_byte.unwrap_or(WINDOWS_1252);
            page.decode_without_bom_handling(line).0.as_bytes().to_vec()
        }
    };
    lines.iter().map(mend).collect::<Vec<_>>().join(&b'\n')
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    let lines = bytes.split(|&byte| byte == b'\n');
    let lines = lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    Vec::from_iter(lines.flat_map(|line| line.split(|&byte| byte == b'\r')))
}

/// Python obeys a line such as `# coding: gbk`.
fn names_a_code_page(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line).to_lowercase();
    let has_name = line.contains("coding:") || line.contains("coding=");
    line.trim_start().starts_with('#') && has_name && !line.contains("utf")
}

/// C takes any bytes, and a program may count them, so they stay. But the second byte of a Chinese
/// or Japanese character may be that of `\`, which joins lines and escapes quotes.
fn without_false_backslashes(line: &[u8], is_double_byte: bool) -> Vec<u8> {
    let in_gbk = second_bytes(line, |byte| byte > 0x80);
    let in_shift_jis = second_bytes(line, |byte| matches!(byte, 0x81..=0x9F | 0xE0..));
    let mut mended = Vec::new();
    for (at, &byte) in line.iter().enumerate() {
        let is_false = byte == b'\\' && (in_gbk[at] || in_shift_jis[at]);
        match line[at + 1..].trim_ascii_start() {
            [] if is_false => mended.push(b'?'),
            // This is far more likely to be a real `\n` or `\t` after a letter of a one-byte code
            // page.
            [b'n' | b't', ..] => mended.push(byte),
            _ if is_false && is_double_byte => mended.extend(b"\\\\"),
            _ => mended.push(byte),
        }
    }
    mended
}

/// Says for each byte whether it is the second of a two-byte character.
fn second_bytes(line: &[u8], is_first: impl Fn(u8) -> bool) -> Vec<bool> {
    let mut follows_first = false;
    let step = |&byte| {
        let is_second = follows_first;
        follows_first = !is_second && is_first(byte);
        is_second
    };
    line.iter().map(step).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn c_keeps_its_bytes_but_for_false_backslashes() {
        let cases: [(&[u8], &[u8]); 5] = [
            (b"// \x95\\\r\nx", b"// \x95?\nx"),
            (b"// \xb1\x95\\ \nx", b"// \xb1\x95? \nx"),
            (b"\"\x95\\\"", b"\"\x95\\\\\""),
            (b"\"\xfc\\n\"", b"\"\xfc\\n\""),
            (b"/* \xd6\xd0 */ \\\nx", b"/* \xd6\xd0 */ \\\nx"),
        ];
        for (saved, compiled) in cases {
            assert_eq!(for_compiler(saved.into(), Dialect::Cpp), compiled);
        }
    }

    #[test]
    fn other_languages_get_utf8() {
        let cases: [(&[u8], &str); 3] = [
            (b"int \xb4\xf0\xb0\xb8;", "int 答案;"),
            (b"// \x95\\u\n// \xc4\x9f", "// 昞u\n// ğ"),
            (b"char c = '\xe7';", "char c = 'ç';"),
        ];
        for (saved, compiled) in cases {
            let bytes = for_compiler(saved.into(), Dialect::Java);
            assert_eq!(String::from_utf8(bytes).unwrap(), compiled);
        }
        let declared = b"# coding: cp1254\n'\xfe'";
        assert_eq!(for_compiler(declared.into(), Dialect::Python), declared);
    }
}
