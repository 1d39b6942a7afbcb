//! Splits a source into words, string literals and punctuation, and drops its comments.
//!
//! A real parser would refuse broken code, and recurse as deeply as a submission tells it to.

use crate::toolchain::dialect::Dialect;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
enum TokenKind {
    Word,
    Literal,
    Punctuation,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    kind: TokenKind,
    /// A literal keeps its quotes here, so that it never equals a word.
    pub text: &'a str,
    pub span: Range<usize>,
    pub starts_line: bool,
}

impl<'a> Token<'a> {
    pub fn word(&self) -> Option<&'a str> {
        (self.kind == TokenKind::Word).then_some(self.text)
    }

    /// Returns what stands between the quotes of a string, with its escapes as written.
    pub fn literal(&self) -> Option<&'a str> {
        let inside = self.text.trim_matches('#').trim_matches(['"', '\'']);
        (self.kind == TokenKind::Literal).then_some(inside)
    }
}

/// Returns the contents of all the string literals in a source.
pub fn string_literals(source: &str, dialect: Dialect) -> Vec<String> {
    let tokens = tokens(source, dialect);
    tokens
        .iter()
        .filter_map(Token::literal)
        .map(String::from)
        .collect()
}

pub fn defines_main(source: &str, dialect: Dialect) -> bool {
    let tokens = tokens(source, dialect);
    (0..tokens.len()).any(|at| starts_with(&tokens[at..], &["main", "("]))
}

/// Says whether the first tokens have exactly these texts.
pub fn starts_with(tokens: &[Token], texts: &[&str]) -> bool {
    let start = tokens.iter().take(texts.len()).map(|token| token.text);
    start.eq(texts.iter().copied())
}

pub fn tokens(source: &str, dialect: Dialect) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut starts_line) = (0, true);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        if let Some(length) = blank_length(rest, dialect) {
            starts_line |= first == '\n';
            at += length;
            continue;
        }
        let touching = tokens.last().filter(|last| last.span.end == at);
        let prefix = touching.map_or("", |last| last.text);
        let (kind, length) = match literal_length(rest, prefix, dialect) {
            Some(length) => (TokenKind::Literal, length),
            None if is_word(first) => (TokenKind::Word, word_length(rest, dialect)),
            None => (TokenKind::Punctuation, first.len_utf8()),
        };
        tokens.push(Token {
            kind,
            text: &rest[..length],
            span: at..at + length,
            starts_line: std::mem::take(&mut starts_line),
        });
        at += length;
    }
    tokens
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

fn word_length(rest: &str, dialect: Dialect) -> usize {
    // A number in C++ may have separators, as in 1'000'000.
    let has_separators = dialect.is_c_family() && rest.starts_with(|c: char| c.is_ascii_digit());
    let belongs = |c| is_word(c) || (has_separators && c == '\'');
    rest.find(|c| !belongs(c)).unwrap_or(rest.len())
}

/// Returns the length of the space or the comment that `rest` begins with.
fn blank_length(rest: &str, dialect: Dialect) -> Option<usize> {
    let first = rest.chars().next()?;
    let is_python = dialect == Dialect::Python;
    if first.is_whitespace() {
        Some(first.len_utf8())
    } else if rest.starts_with("\\\n") {
        Some(2)
    } else if rest.starts_with(if is_python { "#" } else { "//" }) {
        let goes_on = |end: usize| dialect.is_c_family() && rest[..end].trim_end().ends_with('\\');
        let mut ends = rest.match_indices('\n').map(|(end, _)| end);
        Some(ends.find(|&end| !goes_on(end)).unwrap_or(rest.len()))
    } else if !is_python && rest.starts_with("/*") {
        Some(block_comment_length(
            rest.as_bytes(),
            dialect == Dialect::Rust,
        ))
    } else {
        None
    }
}

fn block_comment_length(rest: &[u8], nests: bool) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 && at < rest.len() {
        match rest[at..] {
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            [b'/', b'*', ..] if nests => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
        }
    }
    at
}

/// Returns the length of the literal that `rest` begins with. `prefix` is the token directly before
/// it, such as the `r` of a raw string.
fn literal_length(rest: &str, prefix: &str, dialect: Dialect) -> Option<usize> {
    let through = |start: usize, close: String| {
        let end = rest[start..].find(&close);
        end.map_or(rest.len(), |end| start + end + close.len())
    };
    if dialect == Dialect::Rust && ["r", "br", "cr"].contains(&prefix) {
        let hashes = rest.len() - rest.trim_start_matches('#').len();
        let is_raw = rest[hashes..].starts_with('"');
        return is_raw.then(|| through(hashes + 1, format!("\"{}", &rest[..hashes])));
    }
    if dialect.is_c_family() && ["R", "LR", "uR", "UR", "u8R"].contains(&prefix) {
        let (mark, _) = rest.strip_prefix('"')?.split_once('(')?;
        return Some(through(mark.len() + 2, format!("){mark}\"")));
    }
    let quotes: &[&str] = match dialect {
        Dialect::Python => &["\"\"\"", "'''", "\"", "'"],
        Dialect::Java => &["\"\"\"", "\"", "'"],
        _ => &["\"", "'"],
    };
    let quote = quotes.iter().find(|&quote| rest.starts_with(quote))?;
    let mut inside = rest[quote.len()..].chars();
    let is_character = || rest.starts_with("'\\") || rest.chars().nth(2) == Some('\'');
    if dialect == Dialect::Rust && *quote == "'" && !is_character() {
        return None;
    }
    let spans_lines = quote.len() > 1 || dialect == Dialect::Rust;
    loop {
        let length = rest.len() - inside.as_str().len();
        if inside.as_str().starts_with(quote) {
            return Some(length + quote.len());
        }
        match inside.next() {
            Some('\\') => drop(inside.next()),
            Some('\n') if !spans_lines => return Some(length),
            Some(_) => {}
            None => return Some(length),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_literals_hide_their_words() {
        for (dialect, source) in [
            (Dialect::Cpp, "a // x \\\n x\n '\"' /* x /* */ \"x\\\"x\" b"),
            (Dialect::Cpp, "a R\"m(x)\" x)m\" 1'0 b 'x\n"),
            (
                Dialect::Rust,
                "a /* /* x */ x */ r#\"x\" x\"# &'l b '\"' \"\nx\"",
            ),
            (Dialect::Python, "a # x\n'''x\n' x''' // b 'x'"),
            (Dialect::Java, "a \"\"\"\nx \" x\"\"\" b /* x ğ"),
        ] {
            let tokens = tokens(source, dialect);
            let words = tokens.iter().filter_map(Token::word);
            let seen: String = words.filter(|word| "abx".contains(word)).collect();
            assert_eq!(seen, "ab", "{source}");
        }
    }
}
