//! Tests of `dab judge CLASS --feedback DIR`.

use super::{RIGHT, SMALL, scores};
use crate::support::{Folder, SHARED_OUT, unzip};
use serde_json::json;
use std::fs;

fn files_in(folder: &Folder, name: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.at(name)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.collect();
    names.sort();
    names
}

/// Returns the text of the block under a heading.
fn block<'a>(page: &'a str, heading: &str) -> &'a str {
    let start = format!("<h3>{heading}</h3><pre>");
    let (_, rest) = page.split_once(&start).expect(page);
    rest.split_once("</pre>").unwrap().0
}

#[test]
fn a_page_shows_a_failing_sample_but_nothing_from_a_secret_test() {
    let folder = Folder::tiny();
    let crash_on_secret =
        "read n; [ $n = 50 ] && { echo leak$n; echo leak$n >&2; exit 3; }; echo $((2 * n))";
    folder
        .write("class/ann.sh", "echo '<script>x</script>'")
        .write("class/<b>bo.sh", crash_on_secret)
        .write("class/cy.sh", RIGHT)
        .write("class/di/a.sh", format!("\u{feff}{RIGHT}\r\n"))
        .write("class/ed.rs", "fn main() { oops }");
    let run = folder.dab(&["judge", "class", "--feedback", "pages", "--json"]);
    let run = run.exits(1).says("[5/5] feedback for");
    assert_eq!(run.json()["feedback"]["pages"][0], "pages/b-bo-sh.html");

    let ann = folder.text("pages/ann-sh.html");
    assert_eq!(block(&ann, "Input"), "1\n");
    assert_eq!(
        block(&ann, "Your output"),
        "&lt;script&gt;x&lt;/script&gt;\n"
    );
    assert_eq!(block(&ann, "Right answer"), "2\n");
    assert!(!ann.contains("bo.sh") && !ann.contains("index.html"));

    let bo = folder.text("pages/b-bo-sh.html");
    assert!(bo.contains("<h1>&lt;b&gt;bo.sh</h1>") && bo.contains("Score: 30 of 100"));
    assert!(bo.contains("In subtask 2, your program crashed (exit code 3) on a test."));
    assert!(!bo.contains("leak") && !bo.contains("<pre"), "{bo}");

    assert!(folder.text("pages/ed-rs.html").contains("`oops`"));
    let index = folder.text("pages/index.html");
    assert!(index.contains(r#"<a href="b-bo-sh.html">&lt;b&gt;bo.sh</a>"#));
    assert!(index.contains("<ul><li>cy.sh, di</li></ul>"), "{index}");
}

#[test]
fn a_second_run_removes_its_stale_pages_and_no_file_of_the_users() {
    let folder = Folder::tiny();
    for name in ["ann", "bo", "cy"] {
        folder.write(format!("class/{name}/a.sh"), SMALL);
    }
    let judge = || folder.dab(&["judge", "class", "--feedback", "class/pages", "--json"]);
    judge().exits(1);
    fs::remove_dir_all(folder.at("class/bo")).unwrap();
    assert_eq!(scores(&judge()), json!({"ann": 30, "cy": 30}));
    assert_eq!(
        files_in(&folder, "class/pages"),
        ["ann.html", "cy.html", "index.html"]
    );

    let page = folder.text("class/pages/ann.html");
    let edited = page.replace("</h1>", "</h1>Well tried!");
    folder
        .write("class/pages/copy.html", &page)
        .write("class/pages/ann.html", &edited);
    judge().says("ann.html was not written by --feedback, or has been edited");
    assert_eq!(folder.text("class/pages/ann.html"), edited);
    assert_eq!(folder.text("class/pages/copy.html"), page);
    assert!(folder.at("class/pages/ann-2.html").is_file());

    folder.write("class/pages/index.html", "mine");
    judge().exits(2).says("move it away");
    assert_eq!(folder.text("class/pages/index.html"), "mine");
}

#[test]
fn feedback_needs_a_class_and_a_folder() {
    let folder = Folder::tiny();
    folder.write("class/a.sh", RIGHT);
    let run = folder.dab(&["judge", "class/a.sh", "--feedback", "pages"]);
    run.exits(2).says("--feedback takes a class");
    let run = folder.dab(&["judge", "class", "--feedback", "sample.in"]);
    run.exits(2).says("cannot write feedback into sample.in");
}

#[test]
fn a_wrong_answer_gets_a_small_board_that_is_no_secret_test() {
    let folder = Folder::empty();
    fs::create_dir(folder.at("class")).unwrap();
    let wrong = env!("CARGO_BIN_EXE_dab-take-all");
    fs::copy(wrong, folder.at("class/ann")).unwrap();
    // This program fails on every board, also on the smallest ones, which are secret tests.
    folder.write("class/bo.rs", r#"fn main() { println!("Введите N: 0"); }"#);
    let run = folder.dab_built(&["judge", "class", "--feedback", "pages", "--json"]);
    assert!(!run.exits(1).stdout.contains(r"\\xd0"));

    let tests = unzip(&fs::read(format!("{SHARED_OUT}/tests.zip")).unwrap());
    let is_sample = |name: &str| name.starts_with("001") || name.starts_with("002");
    let [ann, bo] = ["ann", "bo-rs"].map(|name| folder.text(format!("pages/{name}.html")));
    for page in [&ann, &bo] {
        assert!(page.contains("A small board on which your program fails"));
        let board = block(page, "Input").as_bytes();
        let mut secret = tests.iter().filter(|(name, _)| !is_sample(name));
        assert!(secret.all(|(_, test)| test != board));
    }
    assert!(bo.contains("remove the prompt `Введите N:`"));
    assert!(ann.contains("<svg") && ann.contains("<dab-board") && ann.contains("Anna opens"));

    folder.write("board.in", block(&ann, "Input"));
    let run = folder.dab_built(&["judge", wrong, "--test", "board.in", "--json"]);
    let shown = run.exits(1).json();
    assert_eq!(shown["output"], block(&ann, "Your output"));
    assert_eq!(shown["answer"], block(&ann, "Right answer"));
}
