//! Tests of `dab judge` on a folder or a zip of submissions.

use super::zips::zip_of;
use super::{RIGHT, SMALL, scores};
use crate::support::{Folder, column, has};
use serde_json::json;
use std::os::unix::fs::symlink;

const RIGHT_RUST: &str = "fn main() {
    let line = std::io::stdin().lines().next().unwrap().unwrap();
    println!(\"{}\", twice::of(line.trim().parse().unwrap()));
}
mod twice;";

#[test]
fn loose_files_and_folders_are_scored_and_nothing_stops_the_others() {
    let folder = Folder::tiny();
    folder
        .write("class/王小明.sh", RIGHT)
        .write("class/bo.sh", SMALL);
    folder.write("class/bo.rs", "fn main() { oops }");
    folder.write("class/Çağrı/src/game.rs", RIGHT_RUST);
    folder.write(
        "class/Çağrı/src/twice.rs",
        "pub fn of(n: u32) -> u32 { 2 * n }",
    );
    folder
        .write("class/Çağrı/report.pdf", "")
        .write("class/eve.pas", "begin end.");
    folder.write("class/.DS_Store", "");

    let run = folder
        .dab(&["judge", "class", "--json"])
        .exits(1)
        .says("[4/4]");
    let expected = json!({"王小明.sh": 100, "bo.sh": 30, "bo.rs": 0, "Çağrı": 100});
    assert_eq!(scores(&run), expected);
    assert_eq!(
        run.json()["skipped"],
        json!([{"name": "eve.pas", "reason": "no known language"}])
    );
    let run = folder.dab(&["judge", "class"]).prints("skipped eve.pas");
    let run = run
        .prints("CE: error")
        .prints("WA on test 003: expected 100, found 4");
    run.prints("4 submissions scored: 2 with all 100 points, mean 57.5");
}

#[test]
fn a_class_with_all_points_exits_0_even_with_dist_and_the_csv_inside() {
    let folder = Folder::tiny();
    folder
        .write("class/a.sh", RIGHT)
        .write("class/b/x.sh", RIGHT);
    let arguments = [
        "judge",
        "class",
        "--out",
        "class/dist",
        "--csv",
        "class/all.csv",
        "--json",
    ];
    for _ in 0..2 {
        let run = folder.dab(&arguments).exits(0);
        assert_eq!(scores(&run), json!({"a.sh": 100, "b": 100}));
        assert_eq!(run.json()["skipped"], json!([]));
    }
}

#[test]
fn several_programs_in_a_folder_are_named_and_not_guessed() {
    let folder = Folder::tiny();
    folder
        .write("class/ann/main.sh", SMALL)
        .write("class/ann/game.sh", RIGHT);
    folder
        .write("class/bo/a.sh", RIGHT)
        .write("class/cy/game.pas", "");
    folder
        .write("class/di/game.pas", "")
        .write("class/di/helper.sh", "");
    let run = folder.dab(&["judge", "class", "--json"]).exits(1);
    assert_eq!(
        scores(&run),
        json!({"ann": null, "bo": 100, "cy": null, "di": null})
    );
    run.prints("several programs: game.sh, main.sh")
        .prints("no known language: game.pas");
    let run = folder.dab(&["judge", "class", "--json", "--main", "game"]);
    assert_eq!(scores(&run)["ann"], 100);
    run.prints("judged game.sh, and not main.sh");
}

#[test]
fn a_module_is_no_rival_of_the_program_that_imports_it() {
    if !has(&["python3", "--version"]) {
        return;
    }
    let folder = Folder::tiny();
    folder.write(
        "class/ann/run.py",
        "from twice import of\nprint(of(int(input())))",
    );
    folder.write("class/ann/twice.py", "def of(n): return 2 * n");
    let run = folder.dab(&["judge", "class", "--json"]).exits(0);
    assert_eq!(scores(&run), json!({"ann": 100}));
}

#[test]
fn a_zip_from_windows_or_a_mac_gives_the_students_names() {
    let folder = Folder::tiny();
    // The second byte of 乗 is that of a backslash.
    let entries = [
        (&b"hw\\\xcd\xf5\xd0\xa1\xc3\xf7\\a.sh"[..], RIGHT),
        (b"hw\\\xc0\xee\x81\x5c.sh", SMALL),
        (b"__MACOSX/hw/._a.sh", "junk"),
    ];
    folder.write("gbk.zip", zip_of(&entries));
    let run = folder
        .dab(&["judge", "gbk.zip", "--json"])
        .says("read as GBK");
    assert_eq!(scores(&run), json!({"王小明": 100, "李乗.sh": 30}));

    folder.write("dos.zip", zip_of(&[(b"G\x81l\x9fah.sh", RIGHT)]));
    folder
        .dab(&["judge", "dos.zip"])
        .exits(0)
        .says("read as CP437");
    let run = folder.dab(&["judge", "dos.zip", "--names", "cp857", "--json"]);
    assert_eq!(scores(&run), json!({"Gülşah.sh": 100}));
}

#[test]
fn moodles_downloads_and_students_own_zips_are_read() {
    let folder = Folder::tiny();
    let own_zip = zip_of(&[("work/a.sh", SMALL)]);
    let entries = [
        ("Ann Li_1_assignsubmission_file_/a.sh", RIGHT.as_bytes()),
        ("Ann Li_2_assignsubmission_file/a.zip", &own_zip),
        ("Bo_3_assignsubmission_file_a.sh", RIGHT.as_bytes()),
        ("Bo_3_assignsubmission_file_notes.txt", b"none"),
        ("cy.zip", &own_zip),
        ("di.zip", b"PK and no more"),
    ];
    folder.write("all.zip", zip_of(&entries));
    let run = folder.dab(&["judge", "all.zip", "--json"]).exits(1);
    let expected = json!({
        "Ann Li_1_assignsubmission_file_": 100,
        "Ann Li_2_assignsubmission_file": 30,
        "Bo_3_assignsubmission_file_": 100,
        "cy.zip": 30,
        "di.zip": null,
    });
    assert_eq!(scores(&run), expected);
}

#[test]
fn repeated_names_are_all_judged_and_no_path_or_link_leads_out() {
    let folder = Folder::tiny();
    let outside = folder.at("outside.sh").display().to_string();
    let link = format!("-> {}", folder.at("solutions/right.sh").display());
    let entries = [
        ("a.sh", RIGHT),
        ("a.sh", SMALL),
        ("../../up.sh", RIGHT),
        (&outside, RIGHT),
        ("link.sh", &link),
    ];
    folder.write("all.zip", zip_of(&entries));
    let run = folder.dab(&["judge", "all.zip", "--json"]).exits(1);
    let expected =
        json!({"a.sh": 100, "a#2.sh": 30, "../../up.sh": null, &outside: null, "link.sh": null});
    assert_eq!(scores(&run), expected);
    run.prints("leads out of the zip")
        .prints("links are not followed");
    assert!(!folder.at("outside.sh").exists());
    assert_eq!(folder.scratch().read_dir().unwrap().count(), 0);

    folder
        .write("class/ann/notes.txt", "")
        .write("class/bo.sh", SMALL);
    symlink("../../solutions/right.sh", folder.at("class/ann/a.sh")).unwrap();
    symlink("../solutions", folder.at("class/cy")).unwrap();
    let run = folder.dab(&["judge", "class", "--json"]).exits(1);
    assert_eq!(scores(&run), json!({"ann": null, "bo.sh": 30, "cy": null}));
}

#[test]
fn a_missing_compiler_gives_no_score_and_exit_2() {
    let folder = Folder::tiny();
    let language = "[languages.zz]\nextensions = ['zz']\nrun = ['no-such-tool', '{source}']\n";
    folder.edit("[validator]", &format!("{language}[validator]"));
    folder
        .write("class/a.zz", "one")
        .write("class/b.zz", "two")
        .write("class/c.sh", RIGHT);
    let run = folder.dab(&["judge", "class", "--json"]).exits(2);
    assert_eq!(
        scores(&run),
        json!({"a.zz": null, "b.zz": null, "c.sh": 100})
    );
    run.says("cannot judge a.zz, b.zz: `no-such-tool` was not found");
}

#[test]
fn the_csv_keeps_names_as_text() {
    let folder = Folder::tiny();
    folder
        .write("class/=1+1.sh", RIGHT)
        .write("class/王, \"明\".sh", SMALL);
    folder
        .write("class/007/a.sh", RIGHT)
        .write("class/notes.txt", "");
    let run = folder.dab(&[
        "judge",
        "class",
        "--csv",
        "all.csv",
        "--each-test",
        "--json",
    ]);
    assert_eq!(
        column(&run.json()["submissions"][2]["tests"], "verdict"),
        json!(["AC", "AC", "WA"])
    );
    let lines = [
        r#""name","score","subtask 1","subtask 2","note","test 001","test 002","test 003""#,
        r#""'007",100,30,70,"","AC","AC","AC""#,
        r#""'=1+1.sh",100,30,70,"","AC","AC","AC""#,
        r#""王, ""明"".sh",30,30,0,"WA on test 003: expected 100, found 4","AC","AC","WA""#,
        r#""notes.txt","","","","skipped: no known language","","","""#,
    ];
    let with_mark = format!("\u{feff}{}\r\n", lines.join("\r\n"));
    assert_eq!(folder.text("all.csv"), with_mark);

    let run = folder.dab(&["judge", "class", "--csv", "sample.in/all.csv"]);
    run.exits(2)
        .says("cannot write")
        .prints("3 submissions scored");
    let run = folder.dab(&["judge", "--csv", "class/007/a.sh", "class"]);
    run.exits(2).says("would replace");
    assert_eq!(folder.text("class/007/a.sh"), RIGHT);
}

#[test]
fn a_folder_without_submissions_is_an_error() {
    let folder = Folder::tiny();
    let run = folder.write("class/a.pas", "").dab(&["judge", "class"]);
    run.exits(2)
        .says("class holds no submissions; skipped a.pas");
}

#[test]
fn nobody_scores_with_a_neighbours_work() {
    let folder = Folder::tiny();
    let program = RIGHT_RUST.replace(
        "mod twice;",
        "mod twice { pub fn of(n: u32) -> u32 { 2 * n } }",
    );
    folder
        .write("class/ann.rs", &program)
        .write("class/bo.rs", "include!(\"ann.rs\");");
    folder.write("class/cy/a.rs", "include!(\"../ann.rs\");");
    let run = folder.dab(&["judge", "class", "--json"]).exits(1);
    assert_eq!(scores(&run), json!({"ann.rs": 100, "bo.rs": 0, "cy": 0}));
}
