//! Each upload has what its judge needs.

use super::{export, exported, judges, readers, tiny, utf8, yaml};
use crate::support::{Folder, SAMPLE, SHARED_OUT, has_typst, unzip};

/// Reads the subtasks of the shared build. An export must have made that build first.
fn subtasks() -> Vec<readers::Subtask> {
    readers::built(&std::fs::read(format!("{SHARED_OUT}/tests.zip")).unwrap())
}

#[test]
fn each_subtask_has_its_points_and_exactly_its_tests_on_every_judge() {
    for format in judges() {
        let upload = readers::read(format, "game", &export(format));
        let mut expected = subtasks();
        if format == "hydro" {
            let kept = &upload.subtasks.last().unwrap().1;
            assert_eq!(kept.len(), expected.last().unwrap().1.len().min(120));
            for (_, tests) in &mut expected {
                tests.retain(|test| kept.contains(test));
            }
        }
        let all = expected.last().unwrap().1.clone();
        if ["icpc", "cms", "hydro", "polygon"].contains(&format) {
            assert_eq!(upload.listed, all.len(), "{format} lists a test twice");
        }
        if format == "icpc" {
            expected = vec![(100, all)];
        }
        assert!(upload.subtasks == expected, "{format}");
    }
}

#[test]
fn hydro_gets_the_time_limit_and_the_samples_in_its_own_notation() {
    let files = export("hydro");
    assert_eq!(yaml(&files["game/testdata/config.yaml"])["time"], "1s");
    assert!(utf8(&files["game/problem_en.md"]).contains(&format!("```input1\n{SAMPLE}```")));
}

#[test]
fn hydro_beyond_those_limits_says_what_to_raise() {
    let package = tiny();
    package.edit("time_ms = 1000", "time_ms = 110000");
    let run = package.dab(&["export", "hydro"]).exits(0);
    run.prints("`total_time_limit` to 660")
        .prints("--max-tests 2.");
}

#[test]
fn kattis_validates_each_group_with_its_condition() {
    let settings = yaml(&export("kattis")["game/data/secret/subtask4/testdata.yaml"]);
    assert_eq!(settings["input_validator_flags"], "n=..7 m=..7");
}

#[test]
fn domjudge_gets_the_time_limit_and_every_language_and_needs_no_rust() {
    let files = export("icpc");
    assert_eq!(files[".timelimit"], b"1\n");
    for name in [
        "problem.html",
        "attachments/statement-tr.html",
        "attachments/statement-zh.html",
    ] {
        assert!(utf8(&files[name]).contains(SAMPLE), "{name}");
    }
    assert!(files.contains_key("output_validator/checker.cpp"));

    let package = tiny();
    package.edit("time_ms = 1000", "time_ms = 1500");
    package.dab(&["export", "icpc"]).exits(0);
    let files = unzip(&package.read("dist/icpc.zip"));
    assert_eq!(files[".timelimit"], b"1.5\n");
    let limits = &yaml(&files["problem.yaml"])["limits"];
    assert_eq!(
        [&limits["time_limit"], &limits["time_resolution"]],
        [1.5; 2]
    );
    // BAPCtools would warn about it.
    assert!(!package.at("dist/icpc/twice/.timelimit").exists());
    package
        .dab(&["export", "uoj"])
        .exits(2)
        .says("whole seconds");
}

#[test]
fn cms_has_a_statement_for_old_and_new_loaders_and_the_samples() {
    if has_typst() {
        let files = export("cms");
        assert_eq!(files["game/statement/statement.pdf"], b"english.pdf");
        assert!(files["game/statement/english.pdf"].starts_with(b"%PDF-"));
        assert!(files["game/statement/chinese.pdf"].starts_with(b"%PDF-"));
        assert_eq!(files["game/att/001.in"], SAMPLE.as_bytes());
        assert_eq!(
            files.keys().filter(|name| name.contains("/att/")).count(),
            4
        );
        tiny()
            .dab(&["export", "cms"])
            .exits(0)
            .prints("-c CONTEST_ID twice");
    }
}

#[test]
fn pasted_statements_have_png_figures_and_variables_in_latex() {
    let folder = Folder::empty();
    for (format, limit) in [
        ("luogu", r"$3 \le N \le 20$"),
        ("dmoj", r"~3 \le N \le 20~"),
    ] {
        export(format);
        let statement = folder.text(format!("{SHARED_OUT}/{format}/statement/zh.md"));
        assert!(
            statement.contains(limit) && !statement.contains("*N*"),
            "{statement}"
        );
        let figures = statement.split("![](").skip(1);
        let figures: Vec<_> = figures
            .map(|rest| rest.split_once(')').unwrap().0)
            .collect();
        assert_eq!(figures.len(), 3);
        for figure in figures {
            let png = folder.read(format!("{SHARED_OUT}/{format}/statement/{figure}"));
            assert!(png.starts_with(b"\x89PNG"));
        }
    }
    tiny()
        .dab(&["export", "dmoj"])
        .exits(0)
        .prints("manually managed");
}

#[test]
fn polygon_has_the_samples_first_and_tags_each_solution() {
    let files = export("polygon");
    let xml = utf8(&files["problem.xml"]);
    let tests = xml.lines().filter(|line| line.contains("<test "));
    let is_sample: Vec<bool> = tests.map(|line| line.contains("sample=\"true\"")).collect();
    assert_eq!(is_sample.iter().rposition(|&is| is), Some(1));
    assert!(is_sample[0]);
    let joined: String = xml.lines().map(str::trim).collect();
    for (tag, file) in [
        ("main", "dp.rs"),
        ("accepted", "dp_cpp.cpp"),
        ("time-limit-exceeded", "subsets.rs"),
        ("wrong-answer", "take_all.rs"),
    ] {
        let expected = format!("tag=\"{tag}\"><source path=\"solutions/{file}\"");
        assert!(joined.contains(&expected), "{file}");
    }
    assert!(joined.contains("<validator><source path=\"files/validator.rs\""));
    for rest in xml.split(" path=\"").skip(1) {
        let path = rest.split_once('"').unwrap().0;
        assert!(files.contains_key(path), "{path}");
    }
}

#[test]
fn a_solution_that_runs_out_of_time_or_memory_is_filed_where_the_judge_allows_it() {
    let package = tiny();
    package.write(
        "solutions/small.sh",
        "read n; while [ $n = 50 ]; do :; done; echo $((2 * n))",
    );
    package
        .edit("\"WA\"", "\"MLE|TLE\"")
        .edit("time_ms = 1000", "time_ms = 300");
    let kattis = exported(&package, "kattis");
    assert!(kattis.contains_key("twice/submissions/partially_accepted/small.sh"));
    assert!(exported(&package, "icpc").contains_key("submissions/rejected/small.sh"));
    let tag = "tag=\"time-limit-exceeded-or-memory-limit-exceeded\"";
    assert!(utf8(&exported(&package, "polygon")["problem.xml"]).contains(tag));

    // Without points, Kattis needs one verdict, and gets the one that the build saw.
    package
        .write("solutions/small.sh", "while :; do :; done")
        .edit("\"AC\", \"MLE|TLE\"", "\"MLE|TLE\", \"MLE|TLE\"");
    let run = package.dab(&["export", "kattis"]).exits(0);
    run.prints("Move submissions/time_limit_exceeded/small.sh if");
}

#[test]
fn the_judges_numbers_are_mapped_to_ours_beside_the_upload() {
    for (format, input) in [("luogu", "{:03}.in"), ("uoj", "game{}.in")] {
        let (files, folder) = (export(format), Folder::empty());
        let ours = unzip(&folder.read(format!("{SHARED_OUT}/tests.zip")));
        let table = folder.text(format!("{SHARED_OUT}/{format}/tests.csv"));
        assert!(table.starts_with("judge_group,judge_test,test,subtasks\n"));
        assert_eq!(
            table.lines().count() - 1,
            readers::read(format, "game", &files).listed
        );
        for row in table
            .lines()
            .skip(1)
            .filter(|row| !row.starts_with("extra"))
        {
            let cells: Vec<&str> = row.split(',').collect();
            let theirs = input.replace("{}", cells[1]);
            let theirs = theirs.replace("{:03}", &format!("{:0>3}", cells[1]));
            assert_eq!(files[&theirs], ours[&format!("{}.in", cells[2])]);
        }
        assert!(!files.keys().any(|name| name.ends_with(".csv")));
    }
}

#[test]
fn contestants_get_no_secret_test_no_solution_and_no_editorial() {
    let files = export("contestant");
    let (pdfs, names): (Vec<&str>, Vec<&str>) = files
        .keys()
        .map(String::as_str)
        .partition(|name| name.ends_with(".pdf"));
    let expected = "samples/001.ans samples/001.in samples/002.ans samples/002.in \
        statement/en.html statement/tr.html statement/zh.html";
    assert_eq!(names.join(" ").replace("game/", ""), expected);
    assert!(
        pdfs.iter()
            .all(|pdf| names.contains(&&*pdf.replace(".pdf", ".html")))
    );

    let all = files.into_values().collect::<Vec<_>>().concat();
    let all = String::from_utf8_lossy(&all);
    let tests = subtasks().pop().unwrap().1;
    let shown = tests.iter().filter(|[input, _]| all.contains(utf8(input)));
    assert_eq!(shown.count(), 2);
    for secret in [
        "fn main",
        "#include",
        "editorial",
        "controlled value",
        "keeps control",
    ] {
        assert!(!all.contains(secret), "{secret}");
    }
}

#[test]
fn exports_are_the_same_bytes_from_another_folder() {
    let copy = Folder::real().with_shared_cache();
    for format in judges().into_iter().chain(["contestant"]) {
        export(format);
        copy.dab(&["export", format]).exits(0);
        let shared = copy.read(format!("{SHARED_OUT}/{format}.zip"));
        assert!(
            copy.read(format!("dist/{format}.zip")) == shared,
            "{format}"
        );
    }
}

#[test]
fn any_title_stays_text_in_yaml() {
    for title in ["no", "1e3", "null", "a: [b] # c", "*x 'y'", "2020-09-01"] {
        let package = tiny();
        package.edit("\"Twice\"", &format!("\"{title}\""));
        package.dab(&["export", "hydro"]).exits(0);
        let written = package.text("dist/hydro/twice/problem.yaml");
        assert_eq!(yaml(written.as_bytes())["title"], title);
        // Judges read YAML 1.1, where more bare words than in 1.2 are not text.
        let is_quoted = written.contains("title: \"") || written.contains("title: '");
        assert!(is_quoted, "{written}");
    }
}
