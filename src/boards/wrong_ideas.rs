//! Writes the editorial's passage `{{wrong ideas}}` from the comment that opens each wrong
//! solution.

use crate::package::problem::{SolutionText, escape_markdown};
use crate::support::{console, text};
use dots_and_boxes::game::Profile;

const FOLDER: &str = "solutions/wrong/";
const COMMENT_FORM: &str = "TITLE. IDEA. Smallest refutation: chains 3 3. WHAT IT PRINTS.";

/// Returns the passage as Markdown. A solution without such a comment is left out, with a note.
pub fn passage(solutions: &[SolutionText]) -> String {
    let mut passage = String::new();
    for solution in solutions {
        if !solution.path.starts_with(FOLDER) {
            continue;
        }
        match WrongIdea::parse(&opening_comment(&solution.text)) {
            Some(idea) => passage += &idea.markdown(solution.score),
            None => console::notice(format_args!(
                "{} is not among the editorial's wrong ideas, because it does not open with a \
                 comment of the form `{COMMENT_FORM}`",
                solution.path
            )),
        }
    }
    passage
}

/// Returns the words of the first comment in a Rust, C, C++, Java, Python or shell source.
fn opening_comment(source: &str) -> String {
    let is_preamble = |line: &&str| {
        let declares_encoding =
            line.starts_with('#') && (line.contains("coding:") || line.contains("coding="));
        line.trim().is_empty() || line.starts_with("#!") || declares_encoding
    };
    let lines: Vec<&str> = source.lines().skip_while(is_preamble).collect();
    let source = lines.join("\n");
    let source = source.trim_start();

    let block_comment = [("/*", "*/"), ("\"\"\"", "\"\"\""), ("'''", "'''")]
        .iter()
        .find_map(|(open, close)| Some(source.strip_prefix(open)?.split_once(close)?.0));
    let comment_lines: Vec<&str> = match block_comment {
        Some(block) => block.lines().collect(),
        None => {
            let mark = if source.starts_with('#') { "#" } else { "//" };
            let lines = source.lines().map(str::trim_start);
            lines.map_while(|line| line.strip_prefix(mark)).collect()
        }
    };
    // These signs remain of `///`, `//!` and the stars down the side of a block comment.
    let words = comment_lines.iter().flat_map(|line| {
        let line = line.trim_start().trim_start_matches(['/', '!', '*']);
        line.split_whitespace()
    });
    text::join(words, " ")
}

struct WrongIdea {
    title: String,
    idea: String,
    /// The smallest profile on which the solution is wrong.
    refutation: Profile,
    /// What the solution prints on that profile.
    outcome: String,
}

impl WrongIdea {
    fn parse(comment: &str) -> Option<WrongIdea> {
        let (description, refutation) = comment.split_once(" Smallest refutation: ")?;
        let (title, idea) = description.split_once(". ")?;
        let (profile, outcome) = refutation.split_once(". ")?;
        Some(WrongIdea {
            title: title.into(),
            idea: idea.into(),
            refutation: profile.parse().ok()?,
            outcome: outcome.into(),
        })
    }

    fn markdown(&self, score: u32) -> String {
        let [title, idea, outcome] =
            [&self.title, &self.idea, &self.outcome].map(|text| escape_markdown(text));
        let profile = &self.refutation;
        // A finished board has no moves to show.
        let kind = match profile.count() {
            0 => "components",
            _ => "game",
        };
        let figure = format!("figure:{kind}-{}", profile.to_string().replace(' ', "_"));
        format!(
            "### {title}\n\n{idea} It scores {score}.\n\n\
             ![Smallest refutation: {profile}. {outcome}]({figure})\n\n"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passage_of(source: &str) -> String {
        let source = source
            .replace("FIRST", "Greed. Take all.")
            .replace("SECOND", "Smallest refutation: chains 3 3. It prints 0.");
        passage(&[SolutionText {
            path: format!("{FOLDER}greed"),
            text: source,
            score: 20,
        }])
    }

    #[test]
    fn the_comment_is_read_in_every_language() {
        let expected = "### Greed\n\nTake all. It scores 20.\n\n\
            ![Smallest refutation: chains 3 3. It prints 0.](figure:game-chains_3_3)\n\n";
        for source in [
            "//! FIRST\n//!\n//! SECOND\n\n// Other words.",
            "\n// FIRST\n// SECOND\n#include <cstdio>",
            "/**\n * FIRST\n * SECOND\n */ int main() {}",
            "#!/usr/bin/python3\n# -*- coding: utf-8 -*-\n# FIRST\n# SECOND\nimport sys",
            "\"\"\"FIRST\n\nSECOND\n\"\"\"\nimport sys",
        ] {
            assert_eq!(passage_of(source), expected, "{source}");
        }
    }

    #[test]
    fn a_solution_without_such_a_comment_is_left_out() {
        for source in ["", "// FIRST", "#include <cstdio>\n// FIRST SECOND"] {
            assert_eq!(passage_of(source), "", "{source}");
        }
    }
}
