//! Tests of finding each student's program in classes as they really arrive.

use super::zips::zip_of;
use super::{RIGHT, SMALL, scores};
use crate::support::{Folder, column};
use serde_json::json;
use std::fs::File;
use std::io::{Cursor, Write};
use std::time::{Duration, UNIX_EPOCH};

/// Writes a file that was last changed at the given second.
fn write_at(folder: &Folder, name: &str, text: &str, second: u64) {
    let file = File::open(folder.write(name, text).at(name)).unwrap();
    let time = UNIX_EPOCH + Duration::from_secs(1_700_000_000 + second);
    file.set_modified(time).unwrap();
}

#[test]
fn one_students_main_does_not_make_the_only_folder_personal() {
    let folder = Folder::tiny();
    for (class, others) in [
        ("forms", &["game - A.sh", "game - B.sh"][..]),
        ("pair", &["game - A.sh"]),
        ("plain", &["ann.sh", "bo.sh"]),
    ] {
        folder.write(format!("{class}/all/main.sh"), SMALL);
        let mut expected = json!({"main.sh": 30});
        for name in others {
            folder.write(format!("{class}/all/{name}"), RIGHT);
            expected[name] = json!(100);
        }
        let run = folder.dab(&["judge", class, "--json"]);
        assert_eq!(scores(&run.says("the whole class's")), expected);
    }
    folder.write("one/ann/main.sh", RIGHT);
    folder.write("one/ann/brute.sh", SMALL);
    let run = folder.dab(&["judge", "one", "--json"]);
    assert_eq!(scores(&run.says("one student's")), json!({"ann": null}));
}

#[test]
fn several_programs_count_only_as_the_teacher_says() {
    let folder = Folder::tiny();
    for (name, text, second) in [
        ("ann/game.sh", RIGHT, 0),
        ("ann/game (1).sh", SMALL, 600),
        // The date outranks the number.
        ("bo/game.sh", RIGHT, 600),
        ("bo/game (1).sh", SMALL, 0),
        // Files that were copied in one go have no order but their numbers.
        ("cy/game (2).sh", RIGHT, 2),
        ("cy/game (10).sh", SMALL, 0),
        ("di/game.sh", SMALL, 1),
        ("di/new.sh", RIGHT, 0),
        ("ed/game.sh", SMALL, 0),
        ("ed/game.pas", "", 600),
    ] {
        write_at(&folder, &format!("class/{name}"), text, second);
    }
    let judge = |options: &[&str]| folder.dab(&[&["judge", "class", "--json"], options].concat());
    let nobody = json!({"ann": null, "bo": null, "cy": null, "di": null, "ed": null});
    assert_eq!(scores(&judge(&[])), nobody);

    let run = judge(&["--several", "latest"]).exits(1);
    let latest = json!({"ann": 30, "bo": 100, "cy": 30, "di": null, "ed": null});
    assert_eq!(scores(&run), latest);
    run.prints("game (1).sh is the latest by its date")
        .prints("game (10).sh is the latest by the number in its name")
        .prints("no date or name tells which is the latest");

    let run = judge(&["--several", "best"]);
    let best = json!({"ann": 100, "bo": 100, "cy": 100, "di": 100, "ed": 30});
    assert_eq!(scores(&run), best);
    assert_eq!(run.json()["submissions"][3]["file"], "di/new.sh");
    run.prints("game.sh counts as the best (game (1).sh scores 30)")
        .prints("judged game.sh, and not game.pas");

    let run = judge(&["--several", "latest", "--main", "game"]);
    assert_eq!([&scores(&run)["ann"], &scores(&run)["di"]], [30, 30]);
}

#[test]
fn the_latest_in_a_zip_is_told_by_the_zips_dates() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text, month, day) in [
        ("ann/new.sh", RIGHT, 2, 1),
        ("ann/old.sh", SMALL, 1, 31),
        ("bo/game.sh", RIGHT, 1, 1),
    ] {
        let time = zip::DateTime::from_date_and_time(2024, month, day, 12, 0, 0).unwrap();
        let options = zip::write::SimpleFileOptions::default().last_modified_time(time);
        zip.start_file(name, options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    let folder = Folder::tiny();
    folder.write("all.zip", zip.finish().unwrap().into_inner());
    let run = folder.dab(&["judge", "all.zip", "--several", "latest"]);
    run.exits(0).prints("new.sh is the latest by its date");
}

#[test]
fn what_editors_and_tools_leave_behind_is_passed_over() {
    let folder = Folder::tiny();
    for (name, text) in [
        ("ann/game.sh", RIGHT),
        ("ann/tempCodeRunnerFile.sh", SMALL),
        (
            "ann/build/CMakeFiles/3.28/CMakeCCompilerId.c",
            "int main() {}",
        ),
        ("ann/untouched.sh", ""),
        ("bo/venv/game.sh", RIGHT),
        ("bo/venv/bin/activate_this.py", "pass"),
        ("cy/tempCodeRunnerFile.sh", RIGHT),
        ("tempCodeRunnerFile.sh", SMALL),
    ] {
        folder.write(format!("class/{name}"), text);
    }
    let run = folder.dab(&["judge", "class", "--json"]);
    assert_eq!(scores(&run), json!({"ann": 100, "bo": 100, "cy": null}));
    assert_eq!(
        run.json()["skipped"],
        json!([{"name": "tempCodeRunnerFile.sh", "reason": "it is an editor's leftover"}])
    );
}

#[test]
fn main_chooses_a_tasks_folder_and_never_another_tasks() {
    let folder = Folder::tiny();
    for (name, text) in [
        ("ann/twice/main.sh", RIGHT),
        ("ann/other/main.sh", SMALL),
        ("bo/work/Twice/main.sh", RIGHT),
        ("bo/work/other/main.sh", SMALL),
        ("cy/other/main.sh", RIGHT),
        ("di/mine.sh", RIGHT),
    ] {
        folder.write(format!("class/{name}"), text);
    }
    for name in ["twice", "twice/", "twice/main", "twice/main.sh"] {
        let run = folder.dab(&["judge", "class", "--json", "--main", name]);
        let expected = json!({"ann": 100, "bo": 100, "cy": null, "di": 100});
        assert_eq!(scores(&run), expected, "{name}");
        let notes = column(&run.json()["submissions"], "note");
        let missing = format!("nothing is called {name}");
        assert_eq!(notes[2], format!("{missing}; there is only other/main.sh"));
        assert_eq!(notes[3], missing);
    }
    folder.write("class/ann/twice/main (1).sh", SMALL);
    let run = folder.dab(&["judge", "class", "--main", "twice"]);
    run.prints("several programs: twice/main (1).sh, twice/main.sh");
}

#[test]
fn moodle_gives_one_row_a_student_with_name_and_id() {
    let folder = Folder::tiny();
    let entries = [
        ("Ann Li_41_assignsubmission_file/a.sh", RIGHT),
        ("Ann Li_41_assignsubmission_onlinetext/onlinetext.html", ""),
        ("Ann Li_42_assignsubmission_onlinetext_/onlinetext.html", ""),
        ("Bo_43_assignsubmission_file_my_game.sh", SMALL),
        ("Bo_43_assignsubmission_onlinetext_onlinetext.html", ""),
    ];
    folder.write("all.zip", zip_of(&entries));
    let run = folder.dab(&["judge", "all.zip", "--json", "--csv", "all.csv"]);
    let rows = &run.json()["submissions"];
    assert_eq!(column(rows, "student"), json!(["Ann Li", "Ann Li", "Bo"]));
    assert_eq!(column(rows, "id"), json!(["41", "42", "43"]));
    assert_eq!(column(rows, "score"), json!([100, null, 30]));
    assert_eq!(rows[1]["note"], "no file was handed in, only online text");
    assert_eq!(run.json()["skipped"], json!([]));
    let csv = folder.text("all.csv");
    let lines: Vec<&str> = csv.lines().collect();
    assert!(lines[0].ends_with(r#""note","student","id""#), "{csv}");
    assert!(lines[1].ends_with(r#"100,30,70,"","Ann Li",41"#), "{csv}");
    folder.dab(&["judge", "all.zip"]).prints("\nBo (43) ");
}

#[test]
fn an_empty_file_and_a_source_saved_as_text_are_explained_in_the_table() {
    let folder = Folder::tiny();
    folder
        .write("class/ann.cpp", "")
        .write("class/bo.cpp.txt", "int main() {}")
        .write("class/cy/game.cpp.txt", "int main() {}");
    let run = folder.dab(&["judge", "class"]).exits(1);
    run.prints("CE: the file is empty")
        .prints("rename it to bo.cpp")
        .prints("rename it to game.cpp")
        .prints("2 not judged");
}
