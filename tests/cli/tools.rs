//! The validator, the checker, the generators and the reference, each run as a binary of its own.

use crate::support::{Folder, Run, SAMPLE};

const VALIDATOR: &str = env!("CARGO_BIN_EXE_dab-validator");

fn feed(program: &str, arguments: &[&str], input: &str) -> Run {
    let folder = Folder::empty();
    let input = std::fs::File::open(folder.write("in", input).at("in")).unwrap();
    Run::of(folder.command(program, arguments).stdin(input))
}

#[test]
fn the_reference_answers_the_samples() {
    for (input, answer) in [
        (SAMPLE, "-5\n"),
        (include_str!("../cases/sample2.in"), "6\n"),
    ] {
        assert_eq!(
            feed(env!("CARGO_BIN_EXE_dab-dp"), &[], input)
                .exits(0)
                .stdout,
            answer
        );
    }
}

#[test]
fn the_validator_exits_0_or_1() {
    assert_eq!(feed(VALIDATOR, &[], SAMPLE).exits(0).stdout, "");
    feed(VALIDATOR, &["--subtask", "2"], SAMPLE).exits(0);
    feed(VALIDATOR, &["--subtask", "3"], SAMPLE)
        .exits(1)
        .says("expected components to be exactly 2, found 3");
    feed(VALIDATOR, &[], SAMPLE.trim())
        .exits(1)
        .says("line 8, column 5");
    feed(VALIDATOR, &["--subtask", "0"], SAMPLE)
        .exits(2)
        .says("there is no subtask 0");
}

#[test]
fn a_seed_alone_gives_each_generator_a_board_of_its_subtask() {
    for id in ["1", "2", "3", "4", "5"] {
        let generator = std::path::Path::new(VALIDATOR).with_file_name(format!("dab-gen{id}"));
        let generator = generator.to_str().unwrap();
        feed(
            VALIDATOR,
            &["--subtask", id],
            &feed(generator, &["--seed", "7"], "").exits(0).stdout,
        )
        .exits(0);
        feed(generator, &["--seed", "7", "-n", "21"], "")
            .exits(2)
            .says("no board of that size");
    }
}

#[test]
fn the_checker_has_testlibs_exit_codes() {
    let folder = Folder::empty();
    folder
        .write("in", SAMPLE)
        .write("right", "\u{feff} -5\r\n")
        .write("wrong", "5")
        .write("bad", "-05");
    for (output, answer, code) in [
        ("right", "right", 0),
        ("wrong", "right", 1),
        ("bad", "right", 2),
        ("gone", "right", 2),
        ("right", "bad", 3),
        ("right", "gone", 3),
        ("gone", "bad", 3),
    ] {
        Run::of(&mut folder.command(env!("CARGO_BIN_EXE_dab-checker"), &["in", output, answer]))
            .exits(code);
    }
    feed(env!("CARGO_BIN_EXE_dab-checker"), &[], "")
        .exits(3)
        .says("usage");
}
