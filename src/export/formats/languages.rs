//! The English names of languages. CMS and Polygon both file a statement under such a name.

use crate::statement::LanguageTag;
use anyhow::{Context, Result};

const NAMES: &str = "af:afrikaans ar:arabic az:azerbaijani be:belarusian bg:bulgarian bn:bengali \
    bs:bosnian ca:catalan cs:czech da:danish de:german el:greek en:english es:spanish et:estonian \
    fa:persian fi:finnish fr:french ga:irish he:hebrew hi:hindi hr:croatian hu:hungarian \
    hy:armenian id:indonesian is:icelandic it:italian ja:japanese ka:georgian kk:kazakh ko:korean \
    ky:kyrgyz lb:luxembourgish lt:lithuanian lv:latvian mk:macedonian mn:mongolian ms:malay \
    nl:dutch no:norwegian pl:polish pt:portuguese ro:romanian ru:russian si:sinhala sk:slovak \
    sl:slovene sr:serbian sv:swedish ta:tamil tg:tajik th:thai tk:turkmen tr:turkish uk:ukrainian \
    ur:urdu uz:uzbek vi:vietnamese zh:chinese";

/// The name says nothing about a region, so `pt` and `pt-BR` have the same one.
pub fn english_name(language: &LanguageTag) -> Result<&'static str> {
    let mut pairs = NAMES.split(' ').filter_map(|pair| pair.split_once(':'));
    let name = pairs.find_map(|(code, name)| (code == language.code).then_some(name));
    name.with_context(|| {
        format!("statement/{language}.md: the judge has no name for this language")
    })
}
