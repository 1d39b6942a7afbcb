//! Replaces the unusual spaces that would break Markdown's structure.
//!
//! Word processors and some input methods put a no-break space after `##` or `-`. It looks like a
//! space, but Markdown would then see no heading or list. Spaces in running text stay as they are.

/// Makes the spaces plain among the markers that start each line, and in lines without words.
pub fn plain_after_markers(source: &str) -> String {
    source.split_inclusive('\n').map(mend_line).collect()
}

fn mend_line(line: &str) -> String {
    let words = line.split_inclusive(char::is_whitespace);
    let leading = words.take_while(|word| is_marker(word.trim()));
    let (markers, rest) = line.split_at(leading.map(str::len).sum());
    // Plain spaces before a paragraph could turn it into a code block.
    if markers.trim().is_empty() && !rest.is_empty() {
        return line.into();
    }
    let is_unusual_space = |sign: char| sign.is_whitespace() && !sign.is_ascii();
    markers.replace(is_unusual_space, " ") + rest
}

/// Tells whether a word marks a heading, a quote, a list item, a rule or a part of a table.
fn is_marker(word: &str) -> bool {
    match word.strip_suffix(['.', ')']) {
        Some(number) => number.parse::<u32>().is_ok(),
        None => word.chars().all(|sign| "#>-*+=|:".contains(sign)),
    }
}

#[cfg(test)]
mod tests {
    use super::plain_after_markers;

    #[test]
    fn only_the_spaces_that_matter_to_markdown_are_replaced() {
        // An underscore stands for the unusual space.
        let source = "##_A_b\n_\n>_-_c\n__1._d\n|_---_|_:-:_|\n____10_000";
        let expected = "## A_b\n \n> - c\n  1. d\n| --- | :-: |\n____10_000";
        for space in ["\u{a0}", "\u{202f}", "\u{3000}"] {
            let mended = plain_after_markers(&source.replace('_', space));
            assert_eq!(mended, expected.replace('_', space));
        }
    }
}
