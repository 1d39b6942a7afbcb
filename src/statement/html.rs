//! A document as one page that needs no other file.

use super::{Document, Piece};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use pulldown_cmark::{Event, Tag, TagEnd};

impl Document {
    pub fn html(&self) -> String {
        let mut body = String::new();
        let events = self.pieces.iter().map(|piece| self.html_event(piece));
        pulldown_cmark::html::push_html(&mut body, events);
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

    fn html_event(&self, piece: &Piece) -> Event<'static> {
        let markup = match piece {
            Piece::Markup(Event::Start(Tag::Image { dest_url, .. })) => {
                let svg = self.figures[&**dest_url].svg().into_string();
                PreEscaped(format!("<span class=\"figure\">{svg}"))
            }
            Piece::Markup(Event::End(TagEnd::Image)) => PreEscaped("</span>".into()),
            Piece::Markup(event) => return event.clone(),
            Piece::CodeBlock(text) => code_block(text),
            Piece::Math { math, displayed } => html! {
                math display=[displayed.then_some("block")] { (PreEscaped(math.mathml())) }
            },
            Piece::Samples => html! {
                h2 { (self.samples.heading) }
                @for pair in &self.samples.pairs {
                    table.sample {
                        tr { @for listing in pair { th { (listing.label) } } }
                        tr { @for listing in pair { td { (code_block(&listing.text)) } } }
                    }
                }
            },
        };
        Event::Html(markup.into_string().into())
    }
}

fn code_block(text: &str) -> Markup {
    html! { pre { code { (text) "\n" } } "\n" }
}
