//! Tests of the pages that `dab` writes: the statements, the editorial and the report.

use crate::support::{DAB, Folder, Run, SAMPLE, SHARED_OUT, has_typst};

#[track_caller]
fn assert_offline(page: &str) {
    let page = page
        .replace("xmlns=\"http://www.w3.org/2000/svg\"", "")
        .replace("href=\"#", "");
    for sign in ["http:", "https:", "src=", "href=", "url(", "<script"] {
        assert!(!page.contains(sign), "the page has `{sign}`");
    }
}

#[test]
fn statements_follow_the_manifest_and_the_samples() {
    let package = Folder::real();
    package
        .edit("time_ms = 1000", "time_ms = 2500")
        .edit("memory_mib = 256", "memory_mib = 333");
    package
        .edit("points = 20", "points = 13")
        .edit("points = 20", "points = 27");
    package.dab(&["statement", "--no-pdf"]).exits(0);
    for language in ["en", "zh", "tr"] {
        let page = package.text(format!("dist/statement/{language}.html"));
        for text in [
            "2.5",
            "333 MiB",
            "<td>13</td>",
            "<td>27</td>",
            "≤ 12",
            SAMPLE,
            "eJOI 2020",
        ] {
            assert!(page.contains(text), "no `{text}` in {language}");
        }
        assert_eq!(page.contains("model-written"), language != "en");
        assert_eq!(page.matches("<svg").count(), 3);
        assert_offline(&page);
    }
    assert_eq!(
        std::fs::read_dir(package.at("dist/statement"))
            .unwrap()
            .count(),
        3
    );
    let editorial = package.text("dist/editorial.html");
    assert_eq!(
        editorial.matches("Smallest refutation").count(),
        package.text("subtasks.toml").matches("/wrong/").count()
    );
    // The statements above have no script. In the editorial, every board can be played, except
    // for the one on which the game is already over.
    let (text, script) = editorial.split_once("<script").unwrap();
    assert_eq!(
        text.matches("<dab-board ").count(),
        text.matches("<span class=\"figure\">").count() - 1
    );
    assert_offline(text);
    assert_offline(&script.replace("http://www.w3.org/2000/svg", ""));
}

#[test]
fn the_pages_of_a_deleted_source_go_unless_a_user_has_changed_them() {
    let package = Folder::with_statement("Double it.");
    let sources = ["tr", "pt-BR", "editorial"].map(|name| format!("statement/{name}.md"));
    for source in &sources {
        package.write(source, package.read("statement/en.md"));
    }
    package.dab(&["statement"]).exits(0);
    assert!(
        package
            .text("dist/statement/pt-BR.html")
            .contains("<html lang=\"pt-BR\">")
    );
    package
        .write("dist/statement/pt-BR.html", "edited")
        .write("dist/statement/de.pdf", "mine");
    for source in &sources {
        std::fs::remove_file(package.at(source)).unwrap();
    }
    let run = package.dab(&["statement", "--no-pdf"]).exits(0);
    run.prints("removed dist/statement/tr.html")
        .says("pt-BR.html has no source");
    for stem in ["statement/tr", "editorial"] {
        for extension in ["html", "pdf"] {
            assert!(!package.at(format!("dist/{stem}.{extension}")).exists());
        }
    }
    assert_eq!(package.text("dist/statement/pt-BR.html"), "edited");
    assert_eq!(package.text("dist/statement/de.pdf"), "mine");
    assert!(package.at("dist/statement/en.html").exists());
}

#[test]
fn each_file_that_is_passed_over_is_named() {
    let package = Folder::with_statement("![](used.svg)");
    let svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'/>";
    let unused = ["english.md", "old/en.md", "pt_BR.md", "unused.svg"];
    for name in unused.into_iter().chain(["used.svg", "proof.svg"]) {
        package.write(format!("statement/{name}"), svg);
    }
    let editorial = "+++\ntitle = 'Proof'\n+++\n![](proof.svg)";
    package.write("statement/editorial.md", editorial);
    let run = package.dab(&["statement", "--no-pdf"]).exits(0);
    let named = run.stderr.lines().filter_map(|line| {
        let (name, _) = line.split_once(" is not used")?;
        name.strip_prefix("note: statement/")
    });
    assert_eq!(named.collect::<Vec<_>>(), unused);
}

#[test]
fn a_no_break_space_keeps_its_heading_and_its_placeholder() {
    let package = Folder::with_statement("##\u{a0}Input\n\n10\u{a0}000 or {{answer\u{a0}1}}");
    package.dab(&["statement", "--no-pdf"]).exits(0);
    let page = package.text("dist/statement/en.html");
    assert!(
        page.contains("<h2>Input</h2>\n<p>10\u{a0}000 or 2</p>"),
        "{page}"
    );
}

#[test]
fn an_error_quotes_only_the_start_of_a_long_text() {
    let package = Folder::tiny();
    let (word, lines) = ("a".repeat(500_000), "a\n".repeat(250_000));
    for body in [
        format!("$\\{word}$"),
        format!("$${lines}%$$"),
        format!("{{{{{lines}}}}}"),
        format!("![]({word}.png)"),
        format!("![](figure:{word})"),
    ] {
        package.write("statement/en.md", format!("+++\ntitle = 'T'\n+++\n{body}"));
        let run = package.dab(&["statement", "--no-pdf"]).exits(2);
        let run = run.says("statement/en.md:4: ");
        assert!(run.stderr.len() < 1000, "{}", run.stderr.len());
    }
}

#[test]
fn a_mistake_in_a_statement_is_told_with_its_line() {
    for (body, message) in [
        ("\n{{nonsense}}", "7: there is no placeholder"),
        ("<!--\n\n-->\n{{nonsense}}", "9: there is no placeholder"),
        ("\nText <!-- note", "7: the comment is never closed"),
        ("![x](a.png)", "6: cannot include `a.png`: there is no file"),
        (
            "![x](a.jpg)",
            "6: cannot include `a.jpg`: a picture must be a PNG or SVG",
        ),
        (
            "![x](../a.png)",
            "6: cannot include `../a.png`: a picture must be a file in",
        ),
    ] {
        let run = Folder::with_statement(body).dab(&["statement"]).exits(2);
        run.says(&format!("statement/en.md:{message}"));
    }
}

#[test]
fn without_typst_the_command_that_gets_it_is_named() {
    let package = Folder::with_statement("{{samples}}");
    package.edit("[\"sh\",", "[\"/bin/sh\",");
    let without =
        |arguments: &[&str]| Run::of(package.command(DAB, arguments).env("PATH", "/nonexistent"));
    without(&["statement"])
        .exits(0)
        .says("pip install typst")
        .prints("en.html");
    without(&["statement", "--pdf"])
        .exits(2)
        .says("pip install typst");
    without(&["export", "cms"])
        .exits(2)
        .says("pip install typst");
}

#[test]
fn a_pdf_takes_any_text_and_a_missing_glyph_is_an_error() {
    if has_typst() {
        let package = Folder::with_statement(
            "#panic() \"$x$\" @label <a> \\\\ // `#raw`\n\n{{subtasks}}\n\n{{samples}}",
        );
        package.dab(&["statement", "--pdf"]).exits(0);
        assert!(package.read("dist/statement/en.pdf").starts_with(b"%PDF-"));
        // No font has a glyph for this unassigned character.
        let package = Folder::with_statement("\u{50000}");
        package
            .dab(&["statement", "--pdf"])
            .exits(2)
            .says("a font is missing");
        assert!(!package.at("dist/statement/en.pdf").exists());
    }
}

#[test]
fn the_report_shows_every_test() {
    let folder = Folder::empty();
    let tests = folder.dab_built(&["build", "--json"]).exits(0).json()["tests"].clone();
    // Another test's build takes the report away while it holds this lock.
    let lock = std::fs::File::open(format!("{SHARED_OUT}/.cache")).unwrap();
    lock.lock().unwrap();
    let page = folder.text(format!("{SHARED_OUT}/report.html"));
    drop(lock);
    assert_eq!(tests, page.matches("<svg").count());
    for text in [
        "The build passed.",
        "<h2>Strength",
        "<h2>Bounds reached",
        "001: sample 1",
        "3 x 3: chains 1 2 6",
    ] {
        assert!(page.contains(text), "no `{text}`");
    }
    assert_offline(&page);
}

#[test]
fn the_report_shows_where_a_verdict_failed_and_escapes_what_it_quotes() {
    let package = Folder::tiny();
    package
        .edit("why = \"small\"", "why = \"<img>\"")
        .edit("Twice", "<i>Twice");
    package
        .write("solutions/<b>.sh", "echo '\"><script>'")
        .edit("small.sh", "<b>.sh")
        .dab(&["build"])
        .exits(1);
    let page = package.text("dist/report.html");
    assert!(
        page.contains("<td class=\"fault\"><strong>WA</strong>, declared AC"),
        "{page}"
    );
    assert!(page.contains("href=\"#test-001\"") && page.contains("id=\"test-001\""));
    for tag in ["img", "i", "b", "script"] {
        assert!(
            !page.contains(&format!("<{tag}>")) && page.contains(&format!("&lt;{tag}&gt;")),
            "{tag}"
        );
    }
}
