//! Decodes file names that are not UTF-8. Windows writes a zip's names in the code page of its own
//! language, and does not say which that is.

use encoding_rs::{Encoding, GBK};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use std::fmt;
use std::str::FromStr;

const WESTERN: CodePage = CodePage::Dos(437);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CodePage {
    /// The number of a code page of DOS that `oem_cp` has a table for.
    Dos(u16),
    /// An encoding that web browsers know, such as GBK.
    Web(&'static Encoding),
}

pub struct RawName<'a> {
    pub bytes: &'a [u8],
    pub known_utf8: bool,
}

/// Returns the names as text, and the code page if it had to be guessed.
pub fn decode_all(names: &[RawName], given: Option<CodePage>) -> (Vec<String>, Option<CodePage>) {
    // One code page is chosen for all names, since a short name in GBK can happen to be UTF-8 as well.
    let unmarked = names.iter().filter(|name| !name.known_utf8);
    let unmarked: Vec<&[u8]> = unmarked.map(|name| name.bytes).collect();
    let all_utf8 = unmarked.iter().all(|name| str::from_utf8(name).is_ok());
    let guessed = (given.is_none() && !all_utf8).then(|| guess(&unmarked));
    let decode = |name: &RawName| match given.or(guessed) {
        Some(page) if !name.known_utf8 => page.decode(name.bytes),
        _ => String::from_utf8_lossy(name.bytes).into(),
    };
    (names.iter().map(decode).collect(), guessed)
}

/// Chooses between GBK and CP437. An accented letter and its neighbour are often valid GBK too,
/// but they then spell a rare character, so GBK wins only if most characters are common ones.
fn guess(names: &[&[u8]]) -> CodePage {
    let joined = names.join(&b'/');
    let Some(text) = GBK.decode_without_bom_handling_and_without_replacement(&joined) else {
        return WESTERN;
    };
    let is_common = |character: &char| {
        let bytes = GBK.encode(&character.to_string()).0.into_owned();
        bytes.len() == 2 && bytes.iter().all(|&byte| byte >= 0xA1)
    };
    let wide = text.chars().filter(|character| !character.is_ascii());
    let (common, rare): (Vec<char>, Vec<char>) = wide.partition(is_common);
    if common.len() >= rare.len() {
        CodePage::Web(GBK)
    } else {
        WESTERN
    }
}

impl CodePage {
    fn decode(self, bytes: &[u8]) -> String {
        match self {
            CodePage::Dos(number) => DECODING_TABLE_CP_MAP[&number].decode_string_lossy(bytes),
            CodePage::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into(),
        }
    }
}

impl FromStr for CodePage {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<CodePage, Self::Err> {
        let label = label.to_lowercase();
        let web = Encoding::for_label(label.as_bytes());
        let web = web.filter(|encoding| encoding.is_ascii_compatible());
        let number = label.strip_prefix("cp").and_then(|rest| rest.parse().ok());
        let dos = number.filter(|number| DECODING_TABLE_CP_MAP.contains_key(number));
        web.map(CodePage::Web)
            .or(dos.map(CodePage::Dos))
            .ok_or("try gbk, big5, shift_jis, euc-kr, cp437, cp852, cp857, cp866 or utf-8")
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            CodePage::Dos(number) => write!(out, "CP{number}"),
            CodePage::Web(encoding) => out.write_str(encoding.name()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(names: &[&[u8]], given: Option<CodePage>) -> Vec<String> {
        let raw = names.iter().map(|&bytes| RawName {
            bytes,
            known_utf8: false,
        });
        decode_all(&raw.collect::<Vec<_>>(), given).0
    }

    #[test]
    fn names_are_read_in_the_code_page_that_fits_them_all() {
        // The first name is also valid UTF-8, and the second ends in a rare character.
        let chinese = [&b"\xd6\xa3\xce\xb0"[..], b"\xcd\xf5\x86\xb4"];
        assert_eq!(decoded(&chinese, None), ["郑伟", "王喆"]);
        assert_eq!(decoded(&[b"M\x81ller"], None), ["Müller"]);
        assert_eq!(decoded(&[b"Jos\x82.c"], None), ["José.c"]);
        assert_eq!(decoded(&["Çağrı".as_bytes()], None), ["Çağrı"]);
        assert_eq!(
            decoded(&[b"\x80a\xa7r\x8d"], "CP857".parse().ok()),
            ["Çağrı"]
        );
    }

    #[test]
    fn any_code_page_of_dos_can_be_named() {
        assert_eq!(decoded(&[b"\x9dukasz"], "cp852".parse().ok()), ["Łukasz"]);
        assert_eq!(decoded(&[b"\x8e\xab\xef"], "cp866".parse().ok()), ["Оля"]);
        assert!("cp1".parse::<CodePage>().is_err());
    }
}
