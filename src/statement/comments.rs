//! Finds `<!-- comments -->` in a source, so that a note for the jury reaches no output.
//!
//! Markdown's own rules would show some of them: an indented comment, and one that starts inside a
//! paragraph and runs past its end. Here every `<!--` starts a comment, unless it follows a
//! backslash or stands in backticks or in a fenced code block.

use crate::support::text;
use anyhow::{Result, bail};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use std::ops::Range;

/// The signs that open and close code in Markdown.
const CODE_SIGNS: [char; 2] = ['`', '~'];

/// A text without its comments.
pub struct Uncommented {
    pub text: String,
    /// The source line on which each line of `text` starts.
    pub lines: Vec<usize>,
}

/// Removes the comments from `source`, which starts on line `first_line` of `file`.
pub fn remove(file: &str, first_line: usize, source: &str) -> Result<Uncommented> {
    let (mut text, mut lines) = (String::new(), vec![first_line]);
    let (mut line, mut position) = (first_line, 0);
    let end = source.len()..source.len();
    for comment in find(file, first_line, source)?.into_iter().chain([end]) {
        let kept = &source[position..comment.start];
        for _ in kept.matches('\n') {
            line += 1;
            lines.push(line);
        }
        text += kept;
        line += source[comment.clone()].matches('\n').count();
        position = comment.end;

        // A line that held only a comment goes too. An empty line would end a paragraph or a table.
        let before = text.trim_end_matches([' ', '\t']).len();
        let after = source[position..].trim_start_matches([' ', '\t']);
        if after.starts_with('\n') {
            text.truncate(before);
            position = source.len() - after.len();
            if text.is_empty() || text.ends_with('\n') {
                position += 1;
                line += 1;
                lines.pop();
                lines.push(line);
            }
        } else if text.ends_with(' ') {
            // A PDF would show the spaces on both sides of the comment.
            position = source.len() - after.len();
        }
    }
    Ok(Uncommented { text, lines })
}

fn find(file: &str, first_line: usize, source: &str) -> Result<Vec<Range<usize>>> {
    let mut masked = source.to_string();
    // A backtick in one comment can make the next comment look like code. So such signs are masked,
    // and the search is repeated.
    loop {
        let comments = find_outside_code(file, first_line, &masked)?;
        let has_code_signs = |comment: &Range<usize>| masked[comment.clone()].contains(CODE_SIGNS);
        if !comments.iter().any(has_code_signs) {
            return Ok(comments);
        }
        for comment in comments {
            let harmless = masked[comment.clone()].replace(CODE_SIGNS, "x");
            masked.replace_range(comment, &harmless);
        }
    }
}

fn find_outside_code(file: &str, first_line: usize, source: &str) -> Result<Vec<Range<usize>>> {
    let code_range = |(event, range)| match event {
        Event::Code(_) | Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => Some(range),
        _ => None,
    };
    let events = Parser::new(source).into_offset_iter();
    let code: Vec<Range<usize>> = events.filter_map(code_range).collect();
    let mut comments: Vec<Range<usize>> = Vec::new();
    for (start, _) in source.match_indices("<!--") {
        let next_code = code.get(code.partition_point(|range| range.end <= start));
        let holds_start = |range: &Range<usize>| range.contains(&start);
        let backslashes = start - source[..start].trim_end_matches('\\').len();
        let is_in_code = next_code.is_some_and(holds_start);
        if is_in_code || comments.last().is_some_and(holds_start) || backslashes % 2 == 1 {
            continue;
        }
        let Some(length) = source[start..].find("-->") else {
            let line = first_line + text::line_of(source.as_bytes(), start) - 1;
            bail!(
                "{file}:{line}: the comment is never closed with `-->` (as text, write `\\<!--`)"
            );
        };
        comments.push(start..start + length + "-->".len());
    }
    Ok(comments)
}

#[cfg(test)]
mod tests {
    use super::remove;

    #[test]
    fn a_comment_goes_wherever_it_stands() {
        for (source, expected) in [
            ("a <!-- x --> b", "a b"),
            ("a  <!-- x -->\nb", "a\nb"),
            ("a\n  <!-- x\ny -->  \nb", "a\nb"),
            ("a <!-- x\n\ny --> b", "a b"),
            ("a\n\n    <!-- x -->\n", "a\n\n"),
            ("<!-- x --><!-- y -->\n<!-->b", "b"),
            ("a <!-- x\n\n```\n--> b <!-- y -->", "a b "),
            ("a \\\\<!-- x -->", "a \\\\"),
        ] {
            assert_eq!(remove("en.md", 1, source).unwrap().text, expected);
        }
    }

    #[test]
    fn code_and_an_escaped_sign_are_no_comments() {
        for source in ["`<!-- x -->`", "```\n<!-- x\n```", "\\<!-- x -->"] {
            assert_eq!(remove("en.md", 1, source).unwrap().text, source);
        }
    }

    #[test]
    fn lines_keep_their_numbers_in_the_source() {
        let source = "a\n<!-- x\ny -->\nb <!--\n--> c\nd";
        assert_eq!(remove("en.md", 5, source).unwrap().lines, [5, 8, 10]);
        let error = remove("en.md", 5, "a\n<!-- x").err().unwrap().to_string();
        assert!(error.starts_with("en.md:6: the comment is never closed"));
    }
}
