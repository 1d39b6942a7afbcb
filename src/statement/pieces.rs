//! Markdown as the list of pieces that every output is written from.

use super::math::{self, Math};
use anyhow::{Context, Result};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

/// What `{{samples}}` is replaced with.
pub const SAMPLES: &str = "\n```{samples}\n```\n";

pub enum Piece {
    /// Never HTML, a link, math or a block of code.
    Markup(Event<'static>),
    CodeBlock(String),
    Math {
        math: Math,
        displayed: bool,
    },
    Samples,
}

/// Each piece with its line. `line_at` gives the source's line for an offset in `markdown`.
///
/// Raw HTML is text like any other, and a link keeps only its words: the pages work offline.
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
                format!("{file}:{line}: in the formula `{text}` (a plain dollar sign is `\\$`)")
            })?;
            anyhow::Ok(Piece::Math { math, displayed })
        };
        let piece = match event {
            // Prices, as in `$5-$10`.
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
