//! Parses Markdown into the flat list of pieces that every output is written from.

use super::math::{self, Math};
use super::quote;
use anyhow::{Context, Result};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

/// `{{samples}}` is replaced with this code block, which the parser turns into `Piece::Samples`.
pub const SAMPLES: &str = "\n```{samples}\n```\n";

pub enum Piece {
    /// An event of the Markdown parser. It is never HTML, a link, a formula or a code block.
    Markup(Event<'static>),
    CodeBlock(String),
    Math {
        math: Math,
        displayed: bool,
    },
    Samples,
}

/// Returns each piece with its source line. `line_at` gives that line for an offset in `markdown`.
///
/// Raw HTML becomes plain text. A link keeps only its words, because the pages must work offline.
pub fn read(
    file: &str,
    markdown: &str,
    line_at: impl Fn(usize) -> usize,
) -> Result<Vec<(Piece, usize)>> {
    let options = Options::ENABLE_TABLES | Options::ENABLE_MATH;
    let mut events = Parser::new_ext(markdown, options).into_offset_iter();
    let mut pieces = Vec::new();
    while let Some((event, range)) = events.next() {
        let line = line_at(range.start);
        let formula = |text: &str, displayed| {
            let math = math::parse(text).with_context(|| {
                let text = quote(text);
                format!("{file}:{line}: in the formula `{text}` (a plain dollar sign is `\\$`)")
            })?;
            anyhow::Ok(Piece::Math { math, displayed })
        };
        let piece = match event {
            // A digit after the closing dollar sign means prices, as in `$5-$10`.
            Event::InlineMath(_)
                if markdown[range.end..].starts_with(|c: char| c.is_ascii_digit()) =>
            {
                Piece::Markup(Event::Text(markdown[range].to_string().into()))
            }
            Event::InlineMath(text) => formula(&text, false)?,
            Event::DisplayMath(text) => formula(&text, true)?,
            Event::Start(Tag::CodeBlock(kind)) => {
                let texts = events.by_ref().map_while(|(event, _)| match event {
                    Event::Text(text) => Some(text.into_string()),
                    _ => None,
                });
                let text: String = texts.collect();
                match kind {
                    CodeBlockKind::Fenced(name) if &*name == "{samples}" => Piece::Samples,
                    _ => Piece::CodeBlock(text.trim_end_matches('\n').into()),
                }
            }
            Event::Html(text) | Event::InlineHtml(text) => {
                Piece::Markup(Event::Text(text.into_static()))
            }
            Event::Start(Tag::HtmlBlock) => Piece::Markup(Event::Start(Tag::Paragraph)),
            Event::End(TagEnd::HtmlBlock) => Piece::Markup(Event::End(TagEnd::Paragraph)),
            Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link) => continue,
            other => Piece::Markup(other.into_static()),
        };
        pieces.push((piece, line));
    }
    Ok(pieces)
}

impl Piece {
    pub fn markup(&self) -> Option<&Event<'static>> {
        match self {
            Piece::Markup(event) => Some(event),
            _ => None,
        }
    }
}
