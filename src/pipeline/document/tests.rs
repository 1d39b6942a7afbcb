use super::*;

/// Every sign that means something to HTML, Markdown, TeX or Typst.
const HOSTILE: &str = r#"<script>x</script> & "q" \input{f} #panic() $y$ 5% a_b *c* [d](e) ~^|`"#;

fn document(markdown: &str) -> Document {
    let (language, title) = ("en".into(), HOSTILE.into());
    Document {
        language,
        title,
        markdown: markdown.into(),
        samples: 0..0,
        figures: BTreeMap::new(),
    }
}

#[test]
fn escaped_text_is_text_again_after_markdown() {
    let text = |event| {
        if let Event::Text(text) = event {
            text.to_string()
        } else {
            String::new()
        }
    };
    assert_eq!(
        events(&escape(HOSTILE))
            .into_iter()
            .map(text)
            .collect::<String>(),
        HOSTILE
    );
}

#[test]
fn a_page_takes_no_markup_and_no_address_from_its_source() {
    let page =
        document("<script>x</script>\n\nsee <b onclick=x> and [this](http://example.invalid)")
            .html();
    assert!(
        !page.contains("<script") && !page.contains("<b ") && !page.contains("href"),
        "{page}"
    );
    assert!(
        page.contains("<p>see &lt;b onclick=x&gt; and this</p>"),
        "{page}"
    );
}

#[test]
fn tex_takes_no_command_from_its_source() {
    let tex = document(&escape(HOSTILE)).tex();
    let expected = r#"\textbackslash{}input\{f\} \#panic() \$y\$ 5\% a\_b *c* {[}d{]}(e)"#;
    assert_eq!(tex.matches(expected).count(), 2, "{tex}");
}

#[test]
fn typst_gets_text_only_as_string_literals() {
    let source = document(r#"a"\\#panic()"#).typst();
    let body = source.rsplit_once("sticky: false)").unwrap().1;
    assert_eq!(
        body.replace("\";#\"", "").trim(),
        r##"[#"a\"\\#panic()";]"##
    );
}

#[test]
fn only_latin_statements_go_to_the_judges_tex() {
    assert!(document("Çıktı ğ ş İ ≤ ×").suits_tex());
    assert!(!document("点格棋").suits_tex());
}
