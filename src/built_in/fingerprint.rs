//! What Rust source means to the compiler: its tokens, without comments, spacing or line endings.

use crate::support::digest::Digest;
use crate::support::text;
use proc_macro2::{Spacing, TokenStream, TokenTree};

/// `None` for bytes that are not Rust's tokens.
pub fn fingerprint(source: &[u8]) -> Option<Digest> {
    let mut words = Vec::new();
    flatten(text::normalise(source).ok()?.parse().ok()?, &mut words);
    Some(Digest::of_bytes(words.join("\0").as_bytes()))
}

fn flatten(tokens: TokenStream, words: &mut Vec<String>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut rest = &tokens[..];
    while let [token, after @ ..] = rest {
        if let Some(after) = after_doc_comment(rest) {
            rest = after;
            continue;
        }
        match token {
            TokenTree::Group(group) => {
                words.push(format!("<{}", group.delimiter() as u8));
                flatten(group.stream(), words);
                words.push(">end".into());
            }
            TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => {
                words.push(format!("{sign} joint"))
            }
            other => words.push(other.to_string()),
        }
        rest = after;
    }
}

/// The lexer turns `///` and `//!` into `#[doc = ".."]` and `#![doc = ".."]`.
fn after_doc_comment(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let [TokenTree::Punct(hash), rest @ ..] = tokens else {
        return None;
    };
    let rest = match rest {
        [TokenTree::Punct(bang), rest @ ..] if bang.as_char() == '!' => rest,
        rest => rest,
    };
    let [TokenTree::Group(attribute), rest @ ..] = rest else {
        return None;
    };
    let is_doc = attribute.stream().into_iter().next()?.to_string() == "doc";
    (hash.as_char() == '#' && is_doc).then_some(rest)
}

#[cfg(test)]
mod tests {
    use super::fingerprint;

    #[test]
    fn only_comments_and_spacing_are_ignored() {
        let plain = fingerprint(b"fn f() { g(a && b, \"x y\"); }").unwrap();
        let dressed = "\u{feff}//! A\r\n/// B\r\nfn f(){g(a&&b, /* c */ \"x y\");// d\r\n}";
        assert_eq!(fingerprint(dressed.as_bytes()), Some(plain));
        for other in [
            "g(a & &b, \"x y\")",
            "g(a && b, \"x  y\")",
            "g[a && b, \"x y\"]",
            "#[cfg(x)] g(a && b, \"x y\")",
        ] {
            let other = format!("fn f() {{ {other}; }}");
            assert_ne!(fingerprint(other.as_bytes()).unwrap(), plain, "{other}");
        }
    }
}
