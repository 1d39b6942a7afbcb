//! Writes a document as Typst source. All text goes into string literals, so none can become code.

use super::document::{Document, SampleText};
use super::figure::ImageFormats;
use super::pieces::Piece;
use pulldown_cmark::{Event, Tag, TagEnd};

/// This many characters of a sample fit into half of the page's width.
const HALF_PAGE: usize = 42;
/// A sample with more lines than this may continue on the next page.
const UNBROKEN_LINES: usize = 30;

const STYLE: &str = r#"
#set page(paper: "a4", margin: 2cm, numbering: "1")
#set par(justify: true)
#set table(stroke: 0.5pt + gray, inset: (x: 8pt, y: 5pt))
#set figure(numbering: none)
#show figure.caption: set text(0.9em)
#show table.cell.where(y: 0): strong
#show heading: set block(above: 1.4em, below: 0.8em)
#show raw.where(block: true): set par(justify: false)
#let listing(text) = block(width: 100%, fill: luma(245), stroke: 0.5pt + gray, inset: 6pt,
  above: 0.6em, raw(block: true, text))
#let sample(..cells) = table(fill: (_, y) => if calc.odd(y) { luma(245) }, ..cells)
"#;

fn string(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', "\\n"))
}

impl Document {
    /// Returns the source. The files of the figures must be put beside it, as PNG or SVG.
    pub(super) fn typst(&self) -> String {
        let (title, language) = (string(&self.title), string(&self.language.code));
        let region = self.language.region.as_deref();
        // Typst brings the first font along, and falls back on any other that has a glyph.
        let fonts = match (self.language.code.as_str(), region) {
            ("zh", Some("TW" | "HK" | "MO")) => {
                r#""Libertinus Serif", "Noto Serif CJK TC", "Songti TC", "PMingLiU""#
            }
            ("zh", _) => r#""Libertinus Serif", "Noto Serif CJK SC", "Songti SC", "SimSun""#,
            _ => r#""Libertinus Serif","#,
        };
        let mut out = format!("#set document(title: {title})\n");
        if let Some(region) = region {
            out += &format!("#set text(region: {})\n", string(region));
        }
        out += &format!("#set text(size: 11pt, lang: {language}, font: ({fonts})){STYLE}");
        out += &format!("#heading(level: 1, text(1.3em, {title}))\n\n");
        for (at, piece) in self.pieces.iter().enumerate() {
            out += &match piece {
                Piece::CodeBlock(text) => format!("#listing({})\n\n", string(text)),
                Piece::Math { math, displayed } => match displayed {
                    true => format!("$ {} $", math.typst()),
                    false => format!("${}$", math.typst()),
                },
                Piece::Samples => self.typst_samples(),
                Piece::Markup(Event::Start(Tag::Paragraph)) => {
                    let sticky = introduces_what_follows(&self.pieces[at..]);
                    format!("#block(width: 100%, sticky: {sticky})[")
                }
                Piece::Markup(Event::Start(Tag::Image { dest_url, .. })) => {
                    let figure = &self.figures[&**dest_url];
                    let width = (figure.width() * 2 / 3).min(480);
                    let file = figure.file_name(ImageFormats::PngOrSvg);
                    format!("#figure(image(\"{file}\", width: {width}pt), caption: [")
                }
                Piece::Markup(event) => markup(event),
            };
        }
        out
    }

    fn typst_samples(&self) -> String {
        let mut out = format!("#heading(level: 2, {})\n\n", string(&self.samples.heading));
        for [input, output] in &self.samples.pairs {
            let label = |sample: &SampleText| string(&sample.label);
            let text = |sample: &SampleText| format!("raw(block: true, {})", string(&sample.text));
            let lines = || input.text.lines().chain(output.text.lines());
            // Half a page would break a long line, which then looks like two.
            let (columns, cells) = match lines().all(|line| line.chars().count() <= HALF_PAGE) {
                true => (
                    "(1fr, 1fr)",
                    [label(input), label(output), text(input), text(output)],
                ),
                false => {
                    let second = format!("strong({})", label(output));
                    ("1fr", [label(input), text(input), second, text(output)])
                }
            };
            let breakable =
                input.text.len() + output.text.len() > 2000 || lines().count() > UNBROKEN_LINES;
            let table = format!("sample(columns: {columns}, {})", cells.join(", "));
            out += &format!("#block(breakable: {breakable}, {table})\n\n");
        }
        out
    }
}

/// Tells whether a code block or a figure follows the paragraph at the start of the slice. Such a
/// paragraph is kept on the same page as what it introduces.
fn introduces_what_follows(from_paragraph: &[Piece]) -> bool {
    let is_end = |piece: &&Piece| piece.markup() == Some(&Event::End(TagEnd::Paragraph));
    let mut after = from_paragraph.iter().skip_while(|piece| !is_end(piece));
    match after.nth(1) {
        Some(Piece::CodeBlock(_)) => true,
        Some(Piece::Markup(Event::Start(Tag::Paragraph))) => {
            let first = after.next().and_then(Piece::markup);
            matches!(first, Some(Event::Start(Tag::Image { .. })))
        }
        _ => false,
    }
}

fn markup(event: &Event) -> String {
    let fixed = match event {
        Event::Text(text) => return format!("#{};", string(text)),
        Event::Code(text) => return format!("#raw({});", string(text)),
        Event::Start(Tag::Heading { level, .. }) => {
            return format!("#heading(level: {})[", *level as usize);
        }
        Event::Start(Tag::List(Some(first))) => return format!("#enum(start: {first},"),
        Event::Start(Tag::Table(columns)) => {
            return format!("#block(breakable: false, table(columns: {},", columns.len());
        }
        Event::SoftBreak => " ",
        Event::HardBreak => "#linebreak();",
        Event::Rule => "#line(length: 100%)\n\n",
        Event::Start(Tag::Emphasis) => "#emph[",
        Event::Start(Tag::Strong) => "#strong[",
        Event::Start(Tag::BlockQuote(_)) => "#quote(block: true)[",
        Event::Start(Tag::List(None)) => "#list(",
        Event::Start(Tag::Item | Tag::TableCell) => "[",
        Event::End(TagEnd::Image) => "]);",
        Event::End(TagEnd::Item | TagEnd::TableCell) => "],",
        Event::End(TagEnd::List(_)) => ")\n\n",
        Event::End(TagEnd::Table) => "))\n\n",
        Event::End(TagEnd::Emphasis | TagEnd::Strong) => "];",
        Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::BlockQuote(_)) => "]\n\n",
        _ => "",
    };
    fixed.into()
}
