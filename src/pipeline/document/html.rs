//! A document as one page that needs no other file.

use super::{Document, events};
use maud::{DOCTYPE, PreEscaped, html};
use pulldown_cmark::{Event, Tag, TagEnd};

impl Document {
    pub fn html(&self) -> String {
        let with_figures = events(&self.markdown).into_iter().map(|event| match event {
            Event::Start(Tag::Image { dest_url, .. }) => Event::Html(
                format!(
                    "<span class=\"figure\">{}",
                    self.figures[&*dest_url].svg().into_string()
                )
                .into(),
            ),
            Event::End(TagEnd::Image) => Event::Html("</span>".into()),
            other => other,
        });
        let mut body = String::new();
        pulldown_cmark::html::push_html(&mut body, with_figures);
        let page = html! {
            (DOCTYPE)
            html lang=(self.language) {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (self.title) }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body { h1 { (self.title) } (PreEscaped(body)) }
            }
        };
        page.into_string()
    }
}
