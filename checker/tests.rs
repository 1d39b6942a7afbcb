//! Tests of which outputs the checker accepts. Cargo builds this file as a test program.

mod compare;
#[path = "../src/support/fuzz.rs"]
mod fuzz;

use self::compare::{ACCEPTED, JURY_FAULT, MALFORMED, WRONG, compare};

#[test]
fn the_checker_takes_one_plain_integer() {
    for output in ["5", "5\n", " \t5 \r\n\r\n", "\u{feff}5\r\n"] {
        assert_eq!(compare(output.as_bytes(), b"5\n").0, ACCEPTED, "{output:?}");
    }
    for output in ["6", "-5", "4294967301"] {
        assert_eq!(
            compare(output.as_bytes(), b"5\n"),
            (WRONG, format!("wrong answer expected 5, found {output}"))
        );
    }
    for output in [
        "+5",
        "05",
        "-0",
        "5.0",
        "5abc",
        "18446744073709551621",
        "5 5",
        "5\n0",
        "",
        " \n",
        "５",
        "5\0",
    ] {
        assert_eq!(
            compare(output.as_bytes(), b"5\n").0,
            MALFORMED,
            "{output:?}"
        );
        assert_eq!(
            compare(b"5\n", output.as_bytes()).0,
            JURY_FAULT,
            "{output:?}"
        );
        assert_eq!(
            compare(output.as_bytes(), output.as_bytes()).0,
            JURY_FAULT,
            "{output:?}"
        );
    }
}

#[test]
fn the_checker_accepts_damaged_bytes_only_when_they_still_are_the_answer() {
    let rng = &mut dots_and_boxes::generators::rng(1);
    for bytes in (0..20_000).map(|_| fuzz::damaged(b" -105\n", rng)) {
        let same = bytes
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(&bytes)
            .trim_ascii()
            == b"-105";
        assert_eq!(
            compare(&bytes, b"-105").0 == ACCEPTED,
            same,
            "{}",
            bytes.escape_ascii()
        );
        assert_ne!(
            compare(b"-105", &bytes).0,
            MALFORMED,
            "{}",
            bytes.escape_ascii()
        );
    }
}
