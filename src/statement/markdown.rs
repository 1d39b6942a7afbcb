//! Writes a statement as the Markdown that a judge takes.
//!
//! Every judge lets raw HTML through. So the text is written anew from the parsed pieces, and each
//! character that has a meaning in Markdown or HTML is escaped.

use super::document::Document;
use super::figure::{Figure, ImageFormats};
use super::pieces::Piece;
use super::variables::{self, Span};
use pulldown_cmark::{Event, Tag, TagEnd};

/// The judges differ in how their Markdown marks formulas, images and samples.
#[derive(Clone, Copy, PartialEq)]
pub enum MarkdownDialect {
    Dmoj,
    Hydro,
    Luogu,
    Uoj,
}

impl MarkdownDialect {
    pub fn image_formats(self) -> ImageFormats {
        match self {
            MarkdownDialect::Hydro => ImageFormats::PngOrSvg,
            _ => ImageFormats::Png,
        }
    }

    fn image_address(self, figure: &Figure) -> String {
        let file = figure.file_name(self.image_formats());
        match self {
            MarkdownDialect::Hydro => format!("file://{file}"),
            _ => file,
        }
    }

    fn formula(self, tex: &str) -> String {
        match self {
            MarkdownDialect::Dmoj => format!("~{tex}~"),
            _ => format!("${tex}$"),
        }
    }

    fn escape(self, text: &str, at_line_start: bool) -> String {
        // At the start of a line these would begin a list or underline a heading.
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let begins_block = |at, sign| match sign {
            '-' | '+' | '=' => at_line_start && at == 0,
            '.' | ')' => at_line_start && at == digits && digits > 0,
            _ => false,
        };
        let escape = |(at, sign): (usize, char)| match (sign, self) {
            // MathJax looks for its marks in the finished page, but not in code.
            ('~', MarkdownDialect::Dmoj) | ('$' | '\\', MarkdownDialect::Uoj) => {
                format!("`{sign}`")
            }
            ('\n', _) => " ".into(),
            ('<', _) => "&lt;".into(),
            ('>', _) => "&gt;".into(),
            ('&', _) => "&amp;".into(),
            ('\\' | '`' | '*' | '_' | '#', _) => format!("\\{sign}"),
            // These become character references, because `\[` would start a formula on some judges.
            _ if "[]|$~".contains(sign) || begins_block(at, sign) => {
                format!("&#{};", u32::from(sign))
            }
            _ => sign.into(),
        };
        text.char_indices().map(escape).collect()
    }
}

struct MarkdownWriter {
    dialect: MarkdownDialect,
    out: String,
    /// Each open list item and quote puts one of these before every line.
    margins: Vec<String>,
    /// This holds the next number of each open list, or `None` for a list with bullets.
    lists: Vec<Option<u64>>,
    /// The number of columns in the open table. It is 0 outside a table.
    columns: usize,
    /// This is true while the current line holds only margins and block markers.
    at_line_start: bool,
}

impl Document {
    /// Returns the Markdown. It links to each figure's file in the dialect's `image_formats`.
    pub fn markdown(&self, dialect: MarkdownDialect) -> String {
        let mut writer = MarkdownWriter {
            dialect,
            out: String::new(),
            margins: Vec::new(),
            lists: Vec::new(),
            columns: 0,
            at_line_start: true,
        };
        let mut rest = &self.pieces[..];
        while let Some(piece) = rest.first() {
            let (characters, taken) = variables::running_text(rest);
            if taken == 0 {
                writer.piece(piece, self);
            }
            for span in variables::spans(&characters) {
                match span {
                    Span::Text(text) => writer.text(&text),
                    Span::Formula(tex) => writer.write(&dialect.formula(&tex)),
                }
            }
            rest = &rest[taken.max(1)..];
        }
        writer.out.trim().to_string() + "\n"
    }
}

impl MarkdownWriter {
    fn write(&mut self, markdown: &str) {
        self.at_line_start &= markdown.is_empty();
        self.out += markdown;
    }

    fn text(&mut self, text: &str) {
        let text = match self.at_line_start {
            true => text.trim_start(),
            false => text,
        };
        self.write(&self.dialect.escape(text, self.at_line_start));
    }

    fn new_line(&mut self) {
        self.out.truncate(self.out.trim_end_matches(' ').len());
        self.out += &format!("\n{}", self.margins.concat());
        self.at_line_start = true;
    }

    /// Leaves an empty line, unless the block is the first of a list item or a quote.
    fn start_block(&mut self) {
        if !self.at_line_start {
            self.new_line();
            self.new_line();
        }
    }

    fn start_nested(&mut self, mark: &str, margin: String) {
        self.start_block();
        self.out += mark;
        self.margins.push(margin);
    }

    fn code_block(&mut self, name: &str, text: &str) {
        let fence = "`".repeat(longest_backticks(text).max(2) + 1);
        self.start_block();
        self.write(&format!("{fence}{name}"));
        for line in text.split('\n').chain([&*fence]) {
            self.write(&format!("\n{}{line}", self.margins.concat()));
        }
    }

    fn piece(&mut self, piece: &Piece, document: &Document) {
        match piece {
            Piece::Markup(Event::Start(tag)) => self.start(tag, document),
            Piece::Markup(Event::End(tag)) => self.end(*tag),
            Piece::Markup(Event::Code(text)) => self.code(text),
            Piece::Markup(Event::HardBreak) => {
                self.out += &format!("  \n{}", self.margins.concat());
                self.at_line_start = true;
            }
            Piece::Markup(Event::Rule) => {
                self.start_block();
                self.write("***");
            }
            Piece::Markup(_) => {}
            Piece::CodeBlock(text) => self.code_block("", text),
            Piece::Math { math, displayed } => self.write(&match displayed {
                true => format!("$${}$$", math.tex()),
                false => self.dialect.formula(&math.tex()),
            }),
            Piece::Samples => self.samples(document),
        }
    }

    fn code(&mut self, text: &str) {
        let fence = "`".repeat(longest_backticks(text) + 1);
        let pad = if fence.len() > 1 { " " } else { "" };
        let text = match self.columns {
            0 => text.into(),
            _ => text.replace('|', "\\|"),
        };
        self.write(&format!("{fence}{pad}{text}{pad}{fence}"));
    }

    fn samples(&mut self, document: &Document) {
        self.start_block();
        self.write("## ");
        self.text(&document.samples.heading);
        for (pair, number) in document.samples.pairs.iter().zip(1..) {
            for (sample, kind) in pair.iter().zip(["input", "output"]) {
                // Hydro labels blocks with these names itself, and puts them side by side.
                if self.dialect == MarkdownDialect::Hydro {
                    self.code_block(&format!("{kind}{number}"), &sample.text);
                    continue;
                }
                self.start_block();
                self.write(&format!(
                    "**{}**",
                    self.dialect.escape(&sample.label, false)
                ));
                self.code_block("", &sample.text);
            }
        }
    }

    fn start(&mut self, tag: &Tag, document: &Document) {
        match tag {
            Tag::Paragraph => self.start_block(),
            Tag::Heading { level, .. } => {
                self.start_block();
                self.write(&format!("{} ", "#".repeat(*level as usize)));
            }
            Tag::BlockQuote(_) => self.start_nested("> ", "> ".into()),
            Tag::List(first) => self.lists.push(*first),
            Tag::Item => {
                let mark = match self.lists.last_mut() {
                    Some(Some(next)) => format!("{}. ", std::mem::replace(next, *next + 1)),
                    _ => "- ".into(),
                };
                self.start_nested(&mark, " ".repeat(mark.len()));
            }
            Tag::Table(columns) => {
                self.start_block();
                self.columns = columns.len();
            }
            Tag::TableRow => self.new_line(),
            Tag::TableCell => self.write("| "),
            Tag::Emphasis => self.write("*"),
            Tag::Strong => self.write("**"),
            // The caption follows as a paragraph, because judges do not show an image's alt text.
            Tag::Image { dest_url, .. } => {
                let address = self.dialect.image_address(&document.figures[&**dest_url]);
                self.write(&format!("![]({address})"));
                if self.columns == 0 {
                    self.start_block();
                }
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::BlockQuote(_) | TagEnd::Item => {
                self.margins.pop();
                self.at_line_start = false;
            }
            TagEnd::List(_) => _ = self.lists.pop(),
            TagEnd::TableCell => self.write(" "),
            TagEnd::TableRow => self.write("|"),
            TagEnd::TableHead => {
                self.write("|");
                self.new_line();
                self.write(&format!("{}|", "|---".repeat(self.columns)));
            }
            TagEnd::Table => self.columns = 0,
            TagEnd::Emphasis => self.write("*"),
            TagEnd::Strong => self.write("**"),
            _ => {}
        }
    }
}

fn longest_backticks(text: &str) -> usize {
    let runs = text.split(|sign| sign != '`');
    runs.map(str::len).max().unwrap_or(0)
}
