//! Statements, the editorial and the report.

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
    assert_offline(&editorial);
}

#[test]
fn a_mistake_in_a_statement_is_told_with_its_line() {
    Folder::with_statement("\n{{nonsense}}")
        .dab(&["statement"])
        .exits(2)
        .says("statement/en.md:7: there is no placeholder");
    Folder::with_statement("![x](photo.png)")
        .dab(&["statement"])
        .exits(2)
        .says("cannot include `photo.png`");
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
