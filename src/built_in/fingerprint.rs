//! A hash of all that the compiler sees in a Rust source.
//!
//! Two sources have the same fingerprint when they differ only in plain comments, in the amount of
//! white space, in CRLF line endings or in a byte-order mark. Doc comments count, because they are
//! attributes: a misplaced one is an error, and `#![deny(missing_docs)]` requires some.

use crate::support::digest::Digest;
use proc_macro2::{Span, TokenStream, TokenTree};

/// Returns `None` for a source that rustc might refuse to read, so that only rustc decides on it.
pub fn fingerprint(source: &[u8]) -> Option<Digest> {
    let text = str::from_utf8(source).ok()?;
    let text = text
        .strip_prefix('\u{feff}')
        .unwrap_or(text)
        .replace("\r\n", "\n");
    if text.chars().any(is_doubtful) {
        return None;
    }
    let (mut tokens, mut previous_end) = (Vec::new(), None);
    for span in spans_in_order(text.parse().ok()?) {
        let range = span.byte_range();
        // A space can matter: `& &` is not `&&`, and `return"x"` is an error.
        let touches_previous = previous_end.replace(range.end) == Some(range.start);
        tokens.push((touches_previous, text.get(range)?));
    }
    Some(Digest::of(&tokens))
}

/// The lexer of `proc_macro2` passes over these characters, but rustc refuses them in some places.
fn is_doubtful(character: char) -> bool {
    match character {
        ' ' | '\t' | '\n' => false,
        // A byte-order mark is allowed only once, at the start.
        '\u{feff}' => true,
        // These change the direction of text. A lint denies them even in comments.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        // This includes a bare carriage return and a no-break space.
        other => other.is_whitespace(),
    }
}

/// Lists the place of every token and bracket. It uses no recursion, as brackets can nest deeply.
fn spans_in_order(source: TokenStream) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut open_groups = vec![(source.into_iter(), None)];
    while let Some((tokens, closing_bracket)) = open_groups.last_mut() {
        match tokens.next() {
            Some(TokenTree::Group(group)) => {
                spans.push(group.span_open());
                open_groups.push((group.stream().into_iter(), Some(group.span_close())));
            }
            Some(token) => spans.push(token.span()),
            None => {
                spans.extend(*closing_bracket);
                open_groups.pop();
            }
        }
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::fingerprint;

    const SOURCE: &str =
        "//! A\n/// B\nfn f() -> &'static str {\n    g(a && b);\n    return \"x y\";\n}\n";

    #[test]
    fn plain_comments_indentation_crlf_and_a_byte_order_mark_are_ignored() {
        let original = fingerprint(SOURCE.as_bytes()).unwrap();
        for same in [
            format!("\u{feff}{SOURCE}"),
            format!("// 注释\n{SOURCE}//// TODO"),
            SOURCE.replace('\n', "\r\n"),
            SOURCE.replace("    ", "\t"),
            SOURCE.replace("&& ", "&& /* a /* nested */ comment */\n"),
        ] {
            assert_eq!(fingerprint(same.as_bytes()), Some(original), "{same}");
        }
    }

    #[test]
    fn every_other_edit_changes_the_fingerprint() {
        let original = fingerprint(SOURCE.as_bytes()).unwrap();
        for (old, new) in [
            ("}\n", "}\n/// TODO\n"),
            ("}\n", "}\n/** TODO */"),
            ("}\n", "}\n//! TODO\n"),
            ("    g", "    /// TODO\n    g"),
            ("//! A\n", ""),
            ("//! A\n", "//! A\n#![deny(warnings)]\n"),
            ("/// B", "/// C"),
            ("/// B", "#[doc = \" B\"]"),
            ("&&", "& &"),
            ("return ", "return"),
            ("x y", "x  y"),
            ("(a && b)", "[a && b]"),
        ] {
            let edited = SOURCE.replace(old, new);
            assert_ne!(
                fingerprint(edited.as_bytes()).unwrap(),
                original,
                "{edited}"
            );
        }
    }

    #[test]
    fn a_source_that_rustc_might_not_read_has_no_fingerprint() {
        let utf16 = SOURCE.encode_utf16().flat_map(u16::to_le_bytes);
        for source in [
            utf16.collect(),
            [SOURCE.as_bytes(), b"// \xE7\n"].concat(),
            SOURCE.replace('\n', "\r").into(),
            SOURCE.replace("    ", "\u{a0}").into(),
            format!("\u{feff}\u{feff}{SOURCE}").into(),
            format!("{SOURCE}// \u{202e}").into(),
            format!("{SOURCE}/* unclosed").into(),
        ] {
            assert_eq!(fingerprint(&source), None, "{}", source.escape_ascii());
        }
    }

    #[test]
    fn deeply_nested_brackets_do_not_overflow_the_stack() {
        let nested = "(".repeat(50_000) + &")".repeat(50_000);
        assert!(fingerprint(nested.as_bytes()).is_some());
    }
}
