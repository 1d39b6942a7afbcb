//! Tests of what all the outputs of a document have in common: text stays text.

use super::document::Samples;
use super::pieces::Piece;
use super::*;
use crate::support::text::escape_markdown as escape;
use pulldown_cmark::Event;
use std::collections::BTreeMap;

/// This text has every character that means something to HTML, Markdown, TeX or Typst.
const HOSTILE: &str = r#"<script>x</script> & "q" \input{f} #panic() $y$ 5% a_b *c* [d](e) ~^|`"#;

fn document(markdown: &str) -> Document {
    let line_at = |offset| crate::support::text::line_of(markdown.as_bytes(), offset);
    let pieces = pieces::read("en.md", markdown, line_at).unwrap();
    let (pieces, lines) = pieces.into_iter().unzip();
    Document {
        language: LanguageTag::english(),
        title: "Title".into(),
        file: "en.md".into(),
        title_line: 1,
        pieces,
        lines,
        samples: Samples::default(),
        figures: BTreeMap::new(),
    }
}

#[test]
fn escaped_text_is_text_again_after_markdown() {
    let text = |piece: &Piece| match piece.markup() {
        Some(Event::Text(text)) => text.to_string(),
        _ => String::new(),
    };
    let pieces = document(&escape(HOSTILE)).pieces;
    assert_eq!(pieces.iter().map(text).collect::<String>(), HOSTILE);
}

#[test]
fn a_page_takes_no_markup_and_no_address_from_its_source() {
    let source = "<script>x</script>\n\nsee <b onclick=x> and [this](http://example.invalid)";
    let page = document(source).html();
    for sign in ["<script", "<b ", "href"] {
        assert!(!page.contains(sign), "{page}");
    }
    assert!(page.contains("<p>see &lt;b onclick=x&gt; and this</p>"));
}

#[test]
fn markdown_takes_no_markup_and_no_address_from_its_source() {
    let source = "<script>x</script>\n\n[a](javascript:b) <javascript:c> [d][e] \
        \\[f](javascript:g) $a<b>[c](d)$\n\n[e]: javascript:h";
    for dialect in [
        MarkdownDialect::Dmoj,
        MarkdownDialect::Hydro,
        MarkdownDialect::Luogu,
        MarkdownDialect::Uoj,
    ] {
        let markdown = document(source).markdown(dialect);
        let mut page = String::new();
        pulldown_cmark::html::push_html(&mut page, pulldown_cmark::Parser::new(&markdown));
        assert_eq!(
            page.replace("<p>", "").replace("</p>", "").find('<'),
            None,
            "{page}"
        );
        assert!(page.contains("&lt;script&gt;x"), "{page}");
    }
}

#[test]
fn markdown_that_is_written_again_gives_the_same_page() {
    let source = format!(
        "# A *big* title\n\n{}\n\n1\\. no list  \n\\- nor this\n\n\
         3. one\n\n   > **two** `` a`b ``\n   >\n   > - three\n   >\n   > - four\n\n\
         4. ````\n   ```\n\n     x\n   ````\n\n***\n\n| a | b |\n|---|---|\n| `c\\|d` | e\\|f |\n\n\
         $x_i^2$ and $$\\frac12$$",
        escape(HOSTILE)
    );
    let first = document(&source);
    let markdown = first.markdown(MarkdownDialect::Luogu);
    assert_eq!(document(&markdown).html(), first.html(), "{markdown}");
}

#[test]
fn variables_in_italics_become_formulas() {
    let source = document("In 2 steps, 3 ≤ *N* × *M* ≤ 20 and (*i*, *j* + 1), *not* 4 + 5.");
    let expected = "In 2 steps, $3 \\le N \\times M \\le 20$ and ($i$, $j + 1$), *not* 4 + 5.\n";
    assert_eq!(source.markdown(MarkdownDialect::Luogu), expected);
    assert_eq!(
        source.markdown(MarkdownDialect::Dmoj),
        expected.replace('$', "~")
    );
}

#[test]
fn prices_are_no_formulas() {
    let text = "It costs $5-$10, or $6 and $7.";
    assert!(document(text).html().contains(text));
}

#[test]
fn tex_takes_no_command_from_its_source() {
    let mut document = document(&escape(HOSTILE));
    document.title = HOSTILE.into();
    let expected = r#"\textbackslash{}input\{f\} \#panic() \$y\$ 5\% a\_b *c* {[}d{]}(e)"#;
    for tex in [document.tex_title(), document.tex_body(ImageFormats::Png)] {
        assert!(tex.contains(expected), "{tex}");
    }
}

#[test]
fn tex_keeps_neighbouring_signs_apart() {
    let tex = document("a ≠ b <≤$c$ --").tex_body(ImageFormats::Png);
    assert_eq!(tex.trim(), r"a $\ne$ b $<${}$\le${}$c$ -{}-");
}

#[test]
fn typst_gets_text_only_as_string_literals() {
    let source = document(r#"a"\\#panic()"#).typst();
    let body = source.rsplit_once("sticky: false)").unwrap().1;
    let expected = r##"[#"a\"\\#panic()";]"##;
    assert_eq!(body.replace("\";#\"", "").trim(), expected);
}

#[test]
fn what_the_judges_tex_cannot_set_is_told_with_its_line() {
    assert_eq!(
        document("Çıktı ğ ş İ ≤ × ≠ → α 10⁹").unsupported_tex_character(),
        None
    );
    let stray = document("Plain words.\n\n```\na\nb ☃\n```");
    assert!(
        stray
            .unsupported_tex_character()
            .unwrap()
            .starts_with("en.md:5: ")
    );
    assert!(stray.is_in_latin_script());
    assert!(!document("点格棋的规则").is_in_latin_script());
}
