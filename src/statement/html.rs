//! Writes a document as one HTML page that needs no other file.

use super::document::Document;
use super::pieces::Piece;
use crate::support::html::page;
use maud::{Markup, PreEscaped, html};
use pulldown_cmark::{Event, Tag, TagEnd};

impl Document {
    pub fn html(&self) -> String {
        let mut body = String::new();
        pulldown_cmark::html::push_html(&mut body, self.html_events().into_iter());
        // All playable figures share one script and one style sheet.
        let playable = self.figures().find_map(|figure| figure.playable.as_ref());
        body += playable.map_or("", |playable| playable.assets);
        let body = html! { h1 { (self.title) } (PreEscaped(body)) };
        page(
            &self.language.to_string(),
            &self.title,
            include_str!("page.css"),
            body,
        )
    }

    fn html_events(&self) -> Vec<Event<'static>> {
        let (mut events, mut open_figures) = (Vec::new(), Vec::new());
        for piece in &self.pieces {
            let markup = match piece {
                // The pieces between the start and the end of an image are its caption.
                Piece::Markup(Event::Start(Tag::Image { dest_url, .. })) => {
                    let figure = &self.figures[&**dest_url];
                    open_figures.push(figure);
                    let image = figure.html().into_string();
                    PreEscaped(format!("<span class=\"figure\">{image}"))
                }
                Piece::Markup(Event::End(TagEnd::Image)) => {
                    let figure = open_figures.pop();
                    let playable = figure.and_then(|figure| figure.playable.as_ref());
                    let element = playable.map_or("", |playable| &playable.element);
                    PreEscaped(format!("{element}</span>"))
                }
                Piece::Markup(event) => {
                    events.push(event.clone());
                    continue;
                }
                Piece::CodeBlock(text) => code_block(text),
                Piece::Math { math, displayed } => html! {
                    math display=[displayed.then_some("block")] { (PreEscaped(math.mathml())) }
                },
                Piece::Samples => self.html_samples(),
            };
            events.push(Event::Html(markup.into_string().into()));
        }
        events
    }

    fn html_samples(&self) -> Markup {
        html! {
            h2 { (self.samples.heading) }
            @for pair in &self.samples.pairs {
                table.sample {
                    tr { @for sample in pair { th { (sample.label) } } }
                    tr { @for sample in pair { td { (code_block(&sample.text)) } } }
                }
            }
        }
    }
}

fn code_block(text: &str) -> Markup {
    html! { pre { code { (text) "\n" } } "\n" }
}
