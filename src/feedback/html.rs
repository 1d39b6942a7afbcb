//! The parts that the students' pages and the index share. `maud` escapes every value.

use crate::package::verdict::Verdict;
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// Wraps a body in a page that needs no other file and no network.
pub fn page(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body { (body) }
        }
    };
    page.into_string()
}

pub fn verdict_class(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Ac => "pass",
        _ => "fail",
    }
}
