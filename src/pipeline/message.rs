//! Shortens what one of the package's programs wrote to stderr, without losing the reason.

use crate::support::text;

const LINE_BYTES: usize = 200;

/// Returns the first two lines and the last one, joined into one line. Java and Rust give the
/// reason for a crash at the top, and Python gives it at the end of its traceback.
pub fn first_and_last_lines(message: &str) -> String {
    let mut lines: Vec<&str> = message.lines().collect();
    lines.retain(|line| !line.trim().is_empty());
    if let [first, second, _, .., last] = lines[..] {
        lines = vec![first, second, "...", last];
    }
    let shorten = |line: &&str| text::excerpt(line.as_bytes(), LINE_BYTES);
    text::join(lines.iter().map(shorten), " ")
}

#[cfg(test)]
mod tests {
    use super::first_and_last_lines;

    #[test]
    fn only_the_middle_of_a_long_message_is_left_out() {
        assert_eq!(first_and_last_lines("a\n\n  b\nc\n"), "a b c");
        assert_eq!(first_and_last_lines("a\nb\nc\nd"), "a b ... d");
        assert_eq!(first_and_last_lines("a\nb\nc\nd\ne\nf\n"), "a b ... f");
    }
}
