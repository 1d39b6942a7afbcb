//! The language of a statement, which its file name gives.

use std::fmt;

/// A language code with an optional region, such as `en` or `pt-BR`.
///
/// Only these two forms of a BCP 47 tag are taken. Every judge can name them, and a file of private
/// notes is unlikely to have such a name and so to reach contestants.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct LanguageTag {
    pub code: String,
    pub region: Option<String>,
}

impl LanguageTag {
    pub fn english() -> LanguageTag {
        LanguageTag {
            code: "en".into(),
            region: None,
        }
    }

    pub(super) fn parse(tag: &str) -> Option<LanguageTag> {
        let (code, region) = match tag.split_once('-') {
            Some((code, region)) => (code, Some(region)),
            None => (tag, None),
        };
        let is_code = matches!(code.as_bytes(), [b'a'..=b'z', b'a'..=b'z']);
        let is_region = |region: &str| matches!(region.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z']);
        (is_code && region.is_none_or(is_region)).then(|| LanguageTag {
            code: code.into(),
            region: region.map(String::from),
        })
    }
}

impl fmt::Display for LanguageTag {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.region {
            Some(region) => write!(out, "{}-{region}", self.code),
            None => out.write_str(&self.code),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::LanguageTag;

    #[test]
    fn only_a_code_with_an_optional_region_is_a_tag() {
        for tag in ["en", "pt-BR", "zh-TW"] {
            assert_eq!(LanguageTag::parse(tag).unwrap().to_string(), tag);
        }
        for name in ["", "EN", "old", "to-do", "pt_BR", "en-", "en-US-old", "ö"] {
            assert!(LanguageTag::parse(name).is_none(), "{name}");
        }
    }
}
