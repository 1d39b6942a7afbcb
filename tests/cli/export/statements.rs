//! Statements that an organiser has edited.

use super::tiny;
use crate::support::{Folder, has_typst};

fn with_body(body: &str) -> Folder {
    let package = tiny();
    package.write(
        "statement/en.md",
        format!("+++\ntitle = 'Twice'\n+++\n{body}"),
    );
    package
}

#[test]
fn signs_and_formulas_reach_every_output() {
    let package = with_body(r"Here 1 ≠ 2, and $a_i \leq 10^5$. $$\frac{1}{\sqrt n}$$");
    for (format, file, expected) in [
        (
            "kattis",
            "twice/problem_statement/problem.en.tex",
            r"1 $\ne$ 2, and $a_{i} \le 10^{5}$.",
        ),
        (
            "icpc",
            "twice/statement/problem.en.tex",
            r"\[\frac{1}{\sqrt{n}}\]",
        ),
        (
            "hydro",
            "twice/problem_en.md",
            r"1 ≠ 2, and $a_{i} \le 10^{5}$.",
        ),
        ("dmoj", "statement/en.md", r"~a_{i} \le 10^{5}~"),
        (
            "contestant",
            "twice/statement/en.html",
            "<msub><mi>a</mi><mi>i</mi></msub>",
        ),
    ] {
        package.dab(&["export", format]).exits(0);
        let written = package.text(format!("dist/{format}/{file}"));
        assert!(written.contains(expected), "{written}");
    }
    assert_eq!(
        package
            .at("dist/contestant/twice/statement/en.pdf")
            .exists(),
        has_typst()
    );
}

#[test]
fn what_an_output_cannot_show_stops_it_with_file_and_line() {
    let package = with_body("{{samples}}\n\nPlain words, and\na snowman: ☃");
    for format in ["kattis", "icpc"] {
        let run = package.dab(&["export", format]).exits(2);
        run.says("statement/en.md:7: ").says("U+2603");
        assert!(!package.at(format!("dist/{format}.zip")).exists());
    }
    let run = with_body("{{samples}}\n\n$\\input{x}$")
        .dab(&["export", "hydro"])
        .exits(2);
    run.says("statement/en.md:6: ")
        .says(r"`\input` is not supported");
}

#[test]
fn a_package_in_another_script_alone_still_has_a_tex_statement() {
    let package = tiny();
    std::fs::remove_file(package.at("statement/en.md")).unwrap();
    package.write("statement/zh.md", "+++\ntitle = '两倍'\n+++\n输出两倍。");
    package
        .dab(&["export", "kattis"])
        .exits(0)
        .prints("attachments/statement-zh.html");
    let tex = package.text("dist/kattis/twice/problem_statement/problem.en.tex");
    assert!(
        tex.is_ascii() && tex.contains(r"\problemname{twice}"),
        "{tex}"
    );
}

#[test]
fn markup_stays_text_in_markdown_exports() {
    let package = with_body("<script>alert(1)</script>\n\n[here](javascript:alert(2)) <img src=x>");
    for (format, file) in [
        ("hydro", "twice/problem_en.md"),
        ("luogu", "statement/en.md"),
    ] {
        package.dab(&["export", format]).exits(0);
        let expected = "&lt;script&gt;alert(1)&lt;/script&gt;\n\nhere &lt;img src=x&gt;\n";
        assert_eq!(package.text(format!("dist/{format}/{file}")), expected);
    }
}

#[test]
fn a_samples_input_and_output_share_a_row() {
    let package = with_body("{{samples}}");
    package.dab(&["statement", "--no-pdf"]).exits(0);
    let page = package.text("dist/statement/en.html").replace('\n', "");
    let row = "<tr><td><pre><code>1</code></pre></td><td><pre><code>2</code></pre></td></tr>";
    assert!(page.contains(row), "{page}");
}
