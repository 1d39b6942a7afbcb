//! Writes a statement as the LaTeX that judges put into their own templates.

use super::document::Document;
use super::figure::ImageFormats;
use super::pieces::Piece;
use super::symbols;
use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};

/// The templates' text fonts have these characters in addition to the Latin letters.
const PUNCTUATION: &str = "‐‑‒–—‘’‚“”„†‡•…‰‹›€™ȘșȚț";
/// The templates' text fonts lack these Latin letters.
const MISSING_LETTERS: &str = "ĦħĸĿŀŉŦŧſ";
const THIN_SPACES: &str = "\u{2009}\u{200a}\u{202f}";

fn is_in_text_font(sign: char) -> bool {
    let is_latin = sign < '\u{180}' && !sign.is_control() && !MISSING_LETTERS.contains(sign);
    is_latin || "\n\t".contains(sign) || PUNCTUATION.contains(sign)
}

fn can_be_set(sign: char) -> bool {
    is_in_text_font(sign) || THIN_SPACES.contains(sign) || symbols::tex_of(sign).is_some()
}

fn escape(text: &str) -> String {
    let escape = |sign: char| match sign {
        '\\' => r"\textbackslash{}".to_string(),
        '~' => r"\textasciitilde{}".to_string(),
        '^' => r"\textasciicircum{}".to_string(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{sign}"),
        '<' | '>' | '|' => format!("${sign}$"),
        // After `\item` or `\\`, a bare bracket would start an argument.
        '[' | ']' => format!("{{{sign}}}"),
        '…' => sign.into(),
        _ if THIN_SPACES.contains(sign) => r"\,".into(),
        _ => symbols::tex_of(sign).map_or(sign.into(), |math| format!("${math}$")),
    };
    let mut escaped = String::new();
    for piece in text.chars().map(escape) {
        push(&mut escaped, &piece);
    }
    escaped
}

/// Appends TeX code, and keeps `$$` and `--` from forming at the joint. They would start a
/// displayed formula and make a dash.
fn push(out: &mut String, more: &str) {
    let joins = |sign| out.ends_with(sign) && more.starts_with(sign);
    if joins('$') || joins('-') {
        *out += "{}";
    }
    *out += more;
}

fn code_block(text: &str) -> String {
    let line = |line| format!("\\texttt{{{}}}\\mbox{{}}", escape(line).replace(' ', "~"));
    let lines: Vec<String> = text.lines().map(line).collect();
    format!(
        "\\begin{{quote}}\n{}\n\\end{{quote}}\n\n",
        lines.join("\\\\\n")
    )
}

impl Document {
    /// Returns each line of text in the title and the body, with its line number in the source.
    fn text_lines(&self) -> impl Iterator<Item = (&str, usize)> {
        let body = self.pieces.iter().zip(&self.lines);
        let body = body.flat_map(|(piece, &line)| {
            let (text, first_line) = match piece {
                Piece::Markup(Event::Text(text) | Event::Code(text)) => (&**text, line),
                Piece::CodeBlock(text) => (&**text, line + 1),
                _ => ("", line),
            };
            text.lines().zip(first_line..)
        });
        [(&*self.title, self.title_line)].into_iter().chain(body)
    }

    /// Returns a message about the first character that the templates of Kattis and BAPCtools have
    /// no glyph for. They would drop it silently, or fail.
    pub fn unsupported_tex_character(&self) -> Option<String> {
        self.text_lines().find_map(|(text, line)| {
            let sign = text.chars().find(|&sign| !can_be_set(sign))?;
            Some(format!(
                "{}:{line}: the judge's TeX template cannot set `{}` (U+{:04X})",
                self.file,
                sign.escape_debug(),
                u32::from(sign)
            ))
        })
    }

    /// Tells whether most letters are Latin. This is false for Chinese, Greek or Russian text.
    pub fn is_in_latin_script(&self) -> bool {
        let signs = self.text_lines().flat_map(|(text, _)| text.chars());
        let (latin, other): (Vec<char>, Vec<char>) = signs
            .filter(|sign| sign.is_alphabetic())
            .partition(|&sign| sign < '\u{250}');
        latin.len() > 2 * other.len() || other.is_empty()
    }

    pub fn tex_title(&self) -> String {
        escape(&self.title.replace('\n', " "))
    }

    /// Returns the body without the title and the samples, which the judge adds. The files of the
    /// figures must be put beside it, in the given formats.
    pub fn tex_body(&self, image_formats: ImageFormats) -> String {
        let (mut out, mut first_cell) = (String::new(), true);
        for piece in &self.pieces {
            let tex = match piece {
                Piece::Samples => continue,
                Piece::CodeBlock(text) => code_block(text),
                Piece::Math { math, displayed } => match displayed {
                    true => format!("\\[{}\\]", math.tex()),
                    false => format!("${}$", math.tex()),
                },
                Piece::Markup(Event::Start(Tag::Image { dest_url, .. })) => {
                    let figure = &self.figures[&**dest_url];
                    // The text of a page is about 700 pixels wide.
                    let percent = (figure.width() / 7).clamp(10, 95);
                    let file = figure.file_name(image_formats);
                    let image =
                        format!("\\includegraphics[width=0.{percent}\\textwidth]{{{file}}}");
                    format!("\\begin{{center}}\n{image}\n\n{{\\small ")
                }
                Piece::Markup(event) => markup(event, &mut first_cell),
            };
            push(&mut out, &tex);
        }
        out
    }
}

/// Translates one event. `first_cell` tells whether the next table cell starts a row.
fn markup(event: &Event, first_cell: &mut bool) -> String {
    let fixed = match event {
        Event::Text(text) => return escape(text),
        Event::Code(text) => return format!("\\texttt{{{}}}", escape(text)),
        Event::Start(Tag::Table(columns)) => {
            let columns = "l|".repeat(columns.len());
            return format!("\\begin{{center}}\n\\begin{{tabular}}{{|{columns}}}\n\\hline\n");
        }
        Event::Start(Tag::List(Some(first @ 2..))) => {
            return format!(
                "\\begin{{enumerate}}\n\\setcounter{{enumi}}{{{}}}\n",
                first - 1
            );
        }
        Event::SoftBreak => "\n",
        Event::HardBreak => "\\newline\n",
        Event::Start(Tag::Heading { level, .. }) if *level <= HeadingLevel::H2 => "\\section*{",
        Event::Start(Tag::Heading { .. }) => "\\subsection*{",
        Event::Start(Tag::Emphasis) => "\\emph{",
        Event::Start(Tag::Strong) => "\\textbf{",
        Event::Start(Tag::BlockQuote(_)) => "\\begin{quote}\n",
        Event::End(TagEnd::BlockQuote(_)) => "\\end{quote}\n\n",
        Event::Start(Tag::List(Some(_))) => "\\begin{enumerate}\n",
        Event::Start(Tag::List(None)) => "\\begin{itemize}\n",
        Event::End(TagEnd::List(true)) => "\\end{enumerate}\n\n",
        Event::End(TagEnd::List(false)) => "\\end{itemize}\n\n",
        Event::Start(Tag::Item) => "\\item ",
        Event::Start(Tag::TableCell) if !std::mem::take(first_cell) => " & ",
        Event::End(TagEnd::TableHead | TagEnd::TableRow) => {
            *first_cell = true;
            " \\\\ \\hline\n"
        }
        Event::End(TagEnd::Table) => "\\end{tabular}\n\\end{center}\n\n",
        Event::End(TagEnd::Image) => "}\n\\end{center}",
        Event::End(TagEnd::Emphasis | TagEnd::Strong) => "}",
        Event::End(TagEnd::Heading(_)) => "}\n\n",
        Event::End(TagEnd::Item) => "\n",
        Event::End(TagEnd::Paragraph) | Event::Rule => "\n\n",
        _ => "",
    };
    fixed.into()
}
