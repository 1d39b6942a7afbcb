//! Tests of `dab validate`, and of the limits on what any command reads.

use crate::class::zips::zip_of;
use crate::support::{DAB, Folder, Run, SAMPLE, column};
use serde_json::json;
use std::io::Write;
use std::os::unix::fs::symlink;

/// Returns the first sample in the forms in which people save it, each with the words that name it.
fn harmless_forms() -> Vec<(Vec<u8>, &'static str)> {
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let spaced = SAMPLE.replace("1010", "1 0 1 0");
    vec![
        (SAMPLE.replace('\n', "\r\n").into(), "CRLF"),
        (format!("\u{feff}{SAMPLE}").into(), "BOM"),
        (utf16(format!("\u{feff}{SAMPLE}")), "UTF-16"),
        (utf16(SAMPLE.into()), "UTF-16"),
        (SAMPLE.replace('\n', " \n").into(), "trailing spaces"),
        (SAMPLE.replace("110\n", "110\n\n").into(), "blank line"),
        (SAMPLE.trim_end().into(), "no final newline"),
        (spaced.into(), "spaces between digits"),
        (SAMPLE.replace('1', "１").into(), "full-width digit"),
    ]
}

#[test]
fn each_harmless_form_is_refused_by_name_read_as_it_is_and_fixed() {
    let folder = Folder::empty();
    for (bytes, cause) in harmless_forms() {
        folder
            .write("a.in", &bytes)
            .dab(&["validate", "a.in"])
            .exits(1)
            .prints(cause);
        folder
            .dab(&["explain", "a.in"])
            .exits(0)
            .prints("answer: -5");
        folder
            .dab(&["hack", "a.in", env!("CARGO_BIN_EXE_dab-dp")])
            .exits(0)
            .prints("answer: -5");
        assert_eq!(folder.read("a.in"), bytes);
        folder
            .dab(&["validate", "--fix", "a.in"])
            .exits(0)
            .prints(cause);
        assert_eq!(folder.text("a.in"), SAMPLE);
    }
}

#[test]
fn what_cannot_be_fixed_is_left_as_it_was() {
    let folder = Folder::empty();
    let swapped = format!("4 3\r\n{}{}", "1111\r\n".repeat(4), "11111\r\n".repeat(3));
    let illegal = SAMPLE.replace("000\n111", "100\n111").replace('\n', "\r\n");
    for (text, cause) in [
        (swapped, "N and M look swapped"),
        (illegal, "box in row 1, column 1"),
    ] {
        folder
            .write("a.in", &text)
            .dab(&["validate", "--fix", "a.in"])
            .exits(1)
            .prints(cause);
        assert_eq!(folder.text("a.in"), text);
        folder.dab(&["explain", "a.in"]).exits(1).says(cause);
    }
}

#[test]
fn every_file_is_reported_even_after_a_bad_one() {
    let folder = Folder::empty();
    folder
        .write("in/a.in", "junk")
        .write("in/b.in", SAMPLE)
        .write("in/b.ans", "-5\n")
        .write("in/more/c.txt", SAMPLE);
    let files = &folder.dab(&["validate", "in", "--json"]).exits(1).json()["files"];
    assert_eq!(
        column(files, "file"),
        json!(["in/a.in", "in/b.in", "in/more/c.txt"])
    );
    assert_eq!(
        column(files, "subtasks"),
        json!([null, [2, 4, 5], [2, 4, 5]])
    );
    folder
        .dab(&["validate", "gone.in", "in/b.in"])
        .exits(2)
        .says("cannot read gone.in")
        .prints("in/b.in: subtasks 2, 4, 5");
    folder
        .dab(&["validate", "in/b.in", "--subtask", "1"])
        .exits(1)
        .prints("expected components = 1, found 3");
    folder
        .dab(&["validate", "in/b.in", "--subtask", "6"])
        .exits(2)
        .says("there is no subtask 6");
}

#[test]
fn endless_input_is_refused() {
    let folder = Folder::real().with_sides_up_to(3);
    let zeros = || std::fs::File::open("/dev/zero").unwrap();
    Run::of(folder.command(DAB, &["validate", "-"]).stdin(zeros()))
        .exits(1)
        .prints("larger than the limit of 1 MiB");
    for command in ["hack", "explain", "strength"] {
        folder
            .dab(&[command, "/dev/zero"])
            .exits(1)
            .says("larger than the limit of 1 MiB");
    }
    Run::of(
        folder
            .command(env!("CARGO_BIN_EXE_dab-validator"), &[])
            .stdin(zeros()),
    )
    .exits(1)
    .says("larger than 1 MiB");
}

#[test]
fn a_zip_that_expands_too_far_is_refused_even_if_it_lies() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for number in 0..65 {
        zip.start_file(
            format!("{number}.in"),
            zip::write::SimpleFileOptions::default(),
        )
        .unwrap();
        zip.write_all(&vec![b'0'; (1 << 20) + 1]).unwrap();
    }
    let mut bytes = zip.finish().unwrap().into_inner();
    let folder = Folder::empty();
    folder
        .write("a.zip", &bytes)
        .dab(&["validate", "a.zip"])
        .exits(2)
        .says("expands past the limit of 64 MiB");
    for at in 0..bytes.len() - 4 {
        if bytes[at..at + 4] == ((1u32 << 20) + 1).to_le_bytes() {
            bytes[at + 2] = 0;
        }
    }
    folder
        .write("a.zip", &bytes)
        .dab(&["validate", "a.zip"])
        .exits(2)
        .says("cannot read the zip a.zip");
    folder
        .write("a.zip", &bytes[..999])
        .dab(&["validate", "a.zip"])
        .exits(2)
        .says("cannot read the zip a.zip");
}

#[test]
fn a_large_archive_is_read_within_little_memory() {
    let folder = Folder::tiny();
    folder.edit("memory_mib = 64", "memory_mib = 64\ninput_kib = 4096");
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut zip = zip::ZipWriter::new(std::fs::File::create(folder.at("a.zip")).unwrap());
    for number in 1..=24 {
        zip.start_file(format!("{number}.in"), stored).unwrap();
        write!(zip, "{number}\n{}", "-".repeat(3 << 20)).unwrap();
    }
    zip.finish().unwrap();
    // The heap is limited to less than the archive holds.
    let run = folder.dab_after("ulimit -d 49152", &["validate", "a.zip", "-j", "2"]);
    run.exits(0).prints("24 of 24 files pass");
}

#[test]
fn every_entry_of_a_repeated_name_is_checked() {
    let folder = Folder::empty();
    let entries = [
        ("1.in", "junk"),
        ("1.in", SAMPLE),
        ("game.out.1", "-5\n"),
        ("zero_answer.txt", SAMPLE),
    ];
    let run = folder
        .write("a.zip", zip_of(&entries))
        .dab(&["validate", "a.zip", "--json"]);
    let files = &run.exits(1).json()["files"];
    assert_eq!(
        column(files, "file"),
        json!(["a.zip:1.in", "a.zip:1.in#2", "a.zip:zero_answer.txt"])
    );
    assert_eq!(column(files, "valid"), json!([false, true, true]));
    folder.dab(&["explain", "a.zip:1.in#2"]).exits(0);
}

#[test]
fn a_linked_folder_is_followed_or_named() {
    let folder = Folder::empty();
    folder
        .write("in/a.in", SAMPLE)
        .write("elsewhere/b.in", "junk");
    symlink("../elsewhere", folder.at("in/more")).unwrap();
    symlink(".", folder.at("in/again")).unwrap();
    let run = folder.dab(&["validate", "in"]).exits(1);
    run.prints("invalid in/more/b.in")
        .says("in/again is not followed");
    symlink("gone", folder.at("in/c.in")).unwrap();
    folder
        .dab(&["validate", "in"])
        .exits(2)
        .says("cannot read in/c.in")
        .prints("1 of 2");
}
