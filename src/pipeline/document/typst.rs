//! A document as Typst source. All text goes in as string literals, so none of it can become code.

use super::{Document, events, figure_file};
use pulldown_cmark::{Event, Tag, TagEnd};

fn string(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('\n', "\\n")
    )
}

const STYLE: &str = r#"
#set page(paper: "a4", margin: 2cm, numbering: "1")
#set par(justify: true)
#set table(stroke: 0.5pt + gray, inset: (x: 8pt, y: 5pt))
#set figure(numbering: none)
#show figure.caption: set text(0.9em)
#show table.cell.where(y: 0): strong
#show table: it => block(breakable: false, it)
#show heading: set block(above: 1.4em, below: 0.8em)
#show raw.where(block: true): it => block(width: 100%, fill: luma(245), stroke: 0.5pt + gray, inset: 6pt, above: 0.6em, breakable: false, it)
"#;

impl Document {
    /// Figures are expected beside it, as SVG.
    pub(super) fn typst(&self) -> String {
        let (title, language) = (string(&self.title), string(&self.language));
        // Typst brings the first font along, and falls back on any other that has a glyph.
        let chinese = if self.language == "zh" {
            r#" "Noto Serif CJK SC", "Songti SC", "SimSun""#
        } else {
            ""
        };
        let mut out = format!(
            "#set document(title: {title})\n#set text(size: 11pt, lang: {language}, font: (\"Libertinus Serif\",{chinese})){STYLE}"
        );
        out += &format!("#heading(level: 1, text(1.3em, {title}))\n\n");
        let events = events(&self.markdown);
        let mut in_code = false;
        for (at, event) in events.iter().enumerate() {
            out += &match event {
                Event::Text(text) if in_code => format!(" + {}", string(text)),
                Event::Text(text) => format!("#{};", string(text)),
                Event::Code(text) => format!("#raw({});", string(text)),
                Event::SoftBreak => " ".into(),
                Event::HardBreak => "#linebreak();".into(),
                Event::Rule => "#line(length: 100%)\n\n".into(),
                Event::Start(Tag::CodeBlock(_)) => {
                    in_code = true;
                    "#raw(block: true, (\"\"".into()
                }
                Event::End(TagEnd::CodeBlock) => {
                    in_code = false;
                    ").trim(\"\\n\", at: end))\n\n".into()
                }
                Event::Start(Tag::Paragraph) => {
                    // A paragraph that introduces code or a figure stays on its page.
                    let end = events[at..]
                        .iter()
                        .position(|event| *event == Event::End(TagEnd::Paragraph))
                        .unwrap_or(0);
                    format!(
                        "#block(width: 100%, sticky: {})[",
                        matches!(
                            events[at + end + 1..],
                            [Event::Start(Tag::CodeBlock(_)), ..]
                                | [
                                    Event::Start(Tag::Paragraph),
                                    Event::Start(Tag::Image { .. }),
                                    ..
                                ]
                        )
                    )
                }
                Event::Start(Tag::Heading { level, .. }) => {
                    format!("#heading(level: {})[", *level as usize)
                }
                Event::Start(Tag::Emphasis) => "#emph[".into(),
                Event::Start(Tag::Strong) => "#strong[".into(),
                Event::Start(Tag::BlockQuote(_)) => "#quote(block: true)[".into(),
                Event::Start(Tag::List(first)) => {
                    first.map_or("#list(".into(), |first| format!("#enum(start: {first},"))
                }
                Event::Start(Tag::Table(columns)) => format!("#table(columns: {},", columns.len()),
                Event::Start(Tag::Item | Tag::TableCell) => "[".into(),
                Event::Start(Tag::Image { dest_url, .. }) => {
                    let width = (self.figures[&**dest_url].width * 2 / 3).min(480);
                    format!(
                        "#figure(image(\"{}.svg\", width: {width}pt), caption: [",
                        figure_file(dest_url)
                    )
                }
                Event::End(TagEnd::Image) => "]);".into(),
                Event::End(TagEnd::Item | TagEnd::TableCell) => "],".into(),
                Event::End(TagEnd::List(_) | TagEnd::Table) => ")\n\n".into(),
                Event::End(TagEnd::Emphasis | TagEnd::Strong) => "];".into(),
                Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::BlockQuote(_)) => {
                    "]\n\n".into()
                }
                _ => continue,
            };
        }
        out
    }
}
