//! File names that are not UTF-8. Windows writes a zip's names in the code page of its own
//! language, and does not say which that is.

use encoding_rs::{Encoding, GBK};
use std::fmt;
use std::str::FromStr;

/// The upper halves of two code pages of DOS, which `encoding_rs` leaves out.
const WESTERN: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
const TURKISH: &str = "\
    ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ\u{fffd}ÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ\u{fffd}×ÚÛÙìÿ¯´\u{ad}±\u{fffd}¾¶§÷¸°¨·¹³²■\u{a0}";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CodePage {
    Western,
    Turkish,
    Other(&'static Encoding),
}

pub struct RawName<'a> {
    pub bytes: &'a [u8],
    pub known_utf8: bool,
}

/// The names as text, and the code page if it had to be guessed.
pub fn decode_all(names: &[RawName], given: Option<CodePage>) -> (Vec<String>, Option<CodePage>) {
    // They are decided together, since a short name in GBK can happen to be UTF-8 as well.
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

/// An accented letter and its neighbour often pass for GBK, but then for one of its rare
/// characters.
fn guess(names: &[&[u8]]) -> CodePage {
    let joined = names.join(&b'/');
    let Some(text) = GBK.decode_without_bom_handling_and_without_replacement(&joined) else {
        return CodePage::Western;
    };
    let is_common = |character: &char| {
        let bytes = GBK.encode(&character.to_string()).0.into_owned();
        bytes.len() == 2 && bytes.iter().all(|&byte| byte >= 0xA1)
    };
    let wide = text.chars().filter(|character| !character.is_ascii());
    let (common, rare): (Vec<char>, Vec<char>) = wide.partition(is_common);
    if common.len() >= rare.len() {
        CodePage::Other(GBK)
    } else {
        CodePage::Western
    }
}

impl CodePage {
    fn decode(self, bytes: &[u8]) -> String {
        let upper_half: Vec<char> = match self {
            CodePage::Western => WESTERN.chars().collect(),
            CodePage::Turkish => TURKISH.chars().collect(),
            CodePage::Other(page) => return page.decode_without_bom_handling(bytes).0.into(),
        };
        let character = |&byte: &u8| match byte.checked_sub(0x80) {
            Some(index) => upper_half[usize::from(index)],
            None => char::from(byte),
        };
        bytes.iter().map(character).collect()
    }
}

impl FromStr for CodePage {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<CodePage, Self::Err> {
        match label.to_lowercase().as_str() {
            "cp437" => Ok(CodePage::Western),
            "cp857" => Ok(CodePage::Turkish),
            other => Encoding::for_label(other.as_bytes())
                .filter(|page| page.is_ascii_compatible())
                .map(CodePage::Other)
                .ok_or("try gbk, big5, shift_jis, euc-kr, cp437, cp857, cp866 or utf-8"),
        }
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            CodePage::Western => "CP437",
            CodePage::Turkish => "CP857",
            CodePage::Other(page) => page.name(),
        })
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
        // The first is UTF-8 too, and the second ends in a rare character.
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
    fn every_byte_has_a_character() {
        assert_eq!(
            [WESTERN, TURKISH].map(|half| half.chars().count()),
            [128; 2]
        );
    }
}
