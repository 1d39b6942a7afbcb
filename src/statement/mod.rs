//! Turns the Markdown statements and the editorial into HTML, PDF, TeX and the judges' Markdown.
//!
//! It works like a small compiler. `sources` removes comments, fills in placeholders from the
//! package, and parses the result with pulldown-cmark into a `Document`, which is a flat list of
//! pieces. Each output is then written from those pieces and never from the raw source, so an
//! author's text cannot become markup or code in any output.

mod comments;
mod document;
mod figure;
mod html;
mod language;
mod markdown;
mod math;
mod pages;
mod pdf;
mod picture_file;
mod pieces;
mod placeholders;
mod sources;
mod spaces;
mod symbols;
mod tex;
mod typeset;
mod typst;
mod variables;

pub use self::document::Document;
pub use self::figure::{Figure, ImageFormats};
pub use self::language::LanguageTag;
pub use self::markdown::MarkdownDialect;
pub use self::pages::{WrittenPages, write_pages};
pub use self::sources::DocumentSources;
pub use self::typeset::Typesetter;

/// Shortens an author's text for an error message.
fn quote(text: &str) -> String {
    crate::support::text::excerpt(text.as_bytes(), 80)
}

#[cfg(test)]
mod tests;
