//! The parts that the students' pages and the index share. `maud` escapes every value.

use crate::package::verdict::Verdict;
use crate::support::html;
use maud::Markup;

pub fn page(title: &str, body: Markup) -> String {
    html::page("en", title, include_str!("page.css"), body)
}

pub fn verdict_class(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Ac => "pass",
        _ => "fail",
    }
}
