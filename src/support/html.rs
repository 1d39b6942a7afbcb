//! The frame of an HTML page that needs no other file and no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// This closes what `page_start` opens.
pub const PAGE_END: PreEscaped<&str> = PreEscaped("</body></html>");

/// Writes all that comes before the body's content, for a page that is written in parts.
pub fn page_start(language: &str, title: &str, style: &'static str) -> Markup {
    html! {
        (DOCTYPE)
        (PreEscaped("<html lang=\"")) (language) (PreEscaped("\">"))
        head {
            meta charset="utf-8";
            meta name="viewport" content="width=device-width, initial-scale=1";
            title { (title) }
            style { (PreEscaped(style)) }
        }
        (PreEscaped("<body>"))
    }
}

pub fn page(language: &str, title: &str, style: &'static str, body: Markup) -> String {
    html! { (page_start(language, title, style)) (body) (PAGE_END) }.into_string()
}

#[test]
fn the_language_and_the_title_stay_text() {
    let page = page("\"><", "</title>", "a > b {}", html! { p {} });
    assert!(page.starts_with("<!DOCTYPE html><html lang=\"&quot;&gt;&lt;\"><head>"));
    assert!(page.ends_with(
        "<title>&lt;/title&gt;</title><style>a > b {}</style></head><body><p></p></body></html>"
    ));
}
