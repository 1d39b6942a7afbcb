//! A statement as the LaTeX that Kattis and BAPCtools put into their templates.

use super::{Document, events, figure_file};
use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};

/// Signs that the templates' text fonts may lack.
const MATH: [(char, &str); 5] = [
    ('≤', r"\le"),
    ('≥', r"\ge"),
    ('×', r"\times"),
    ('−', "-"),
    ('·', r"\cdot"),
];

fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => r"\textbackslash{}".to_string(),
        '~' => r"\textasciitilde{}".to_string(),
        '^' => r"\textasciicircum{}".to_string(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '<' | '>' | '|' => format!("${c}$"),
        // After `\item` or `\\`, a bare bracket would start an argument.
        '[' | ']' => format!("{{{c}}}"),
        _ => MATH
            .iter()
            .find(|(sign, _)| *sign == c)
            .map_or(c.to_string(), |(_, math)| format!("${math}$")),
    };
    text.chars().map(escape).collect()
}

impl Document {
    /// The templates have Latin fonts only, and drop other glyphs without a word.
    pub fn suits_tex(&self) -> bool {
        let latin = |c: char| {
            c < '\u{180}' || ('‐'..='…').contains(&c) || MATH.iter().any(|(sign, _)| *sign == c)
        };
        self.title.chars().chain(self.markdown.chars()).all(latin)
    }

    /// Without the samples, which the judge appends. Figures are expected beside it, as PDF.
    pub fn tex(&self) -> String {
        let markdown = [
            &self.markdown[..self.samples.start],
            &self.markdown[self.samples.end..],
        ]
        .concat();
        // problemtools reads the plain name from this comment, for a title that TeX must escape.
        let mut out = format!(
            "%% plainproblemname: {}\n\\problemname{{{}}}\n\n",
            self.title.replace('\n', " "),
            escape(&self.title)
        );
        let (mut in_code, mut first_cell) = (false, true);
        for event in events(&markdown) {
            out += &match event {
                Event::Text(text) if in_code => text
                    .lines()
                    .map(|line| format!("\\texttt{{{}}}\\\\\n", escape(line).replace(' ', "~")))
                    .collect(),
                Event::Text(text) => escape(&text),
                Event::Code(text) => format!("\\texttt{{{}}}", escape(&text)),
                Event::SoftBreak => "\n".into(),
                Event::HardBreak => "\\\\\n".into(),
                Event::Start(Tag::CodeBlock(_)) | Event::End(TagEnd::CodeBlock) => {
                    in_code = !in_code;
                    if in_code {
                        "\\begin{quote}\n"
                    } else {
                        "\\end{quote}\n\n"
                    }
                    .into()
                }
                Event::Start(Tag::Heading {
                    level: HeadingLevel::H1 | HeadingLevel::H2,
                    ..
                }) => "\\section*{".into(),
                Event::Start(Tag::Heading { .. }) => "\\subsection*{".into(),
                Event::Start(Tag::Emphasis) => "\\emph{".into(),
                Event::Start(Tag::Strong) => "\\textbf{".into(),
                Event::Start(Tag::List(first)) => if first.is_some() {
                    "\\begin{enumerate}\n"
                } else {
                    "\\begin{itemize}\n"
                }
                .into(),
                Event::End(TagEnd::List(numbered)) => if numbered {
                    "\\end{enumerate}\n\n"
                } else {
                    "\\end{itemize}\n\n"
                }
                .into(),
                Event::Start(Tag::Item) => "\\item ".into(),
                Event::Start(Tag::Table(columns)) => {
                    format!(
                        "\\begin{{center}}\n\\begin{{tabular}}{{|{}}}\n\\hline\n",
                        "l|".repeat(columns.len())
                    )
                }
                Event::Start(Tag::TableCell) if !std::mem::take(&mut first_cell) => " & ".into(),
                Event::End(TagEnd::TableHead | TagEnd::TableRow) => {
                    first_cell = true;
                    " \\\\ \\hline\n".into()
                }
                Event::End(TagEnd::Table) => "\\end{tabular}\n\\end{center}\n\n".into(),
                Event::Start(Tag::Image { dest_url, .. }) => {
                    let percent = (self.figures[&*dest_url].width / 7).clamp(10, 95);
                    let image = format!(
                        "\\includegraphics[width=0.{percent}\\textwidth]{{{}.pdf}}",
                        figure_file(&dest_url)
                    );
                    format!("\\begin{{center}}\n{image}\n\n{{\\small ")
                }
                Event::End(TagEnd::Image) => "}\n\\end{center}".into(),
                Event::End(TagEnd::Emphasis | TagEnd::Strong) => "}".into(),
                Event::End(TagEnd::Heading(_)) => "}\n\n".into(),
                Event::End(TagEnd::Item) => "\n".into(),
                Event::End(TagEnd::Paragraph) | Event::Rule => "\n\n".into(),
                _ => continue,
            };
        }
        out
    }
}
