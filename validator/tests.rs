//! Tests of which inputs the validator accepts, and of its messages about the others. Cargo builds
//! this file as a test program.

mod board;
mod conditions;
mod format;
#[path = "../src/support/fuzz.rs"]
mod fuzz;
#[allow(dead_code, reason = "other tests use the rest of it")]
#[path = "../src/boards/testing.rs"]
mod testing;

use self::conditions::Conditions;
use self::fuzz::damaged;
use self::testing::random_boards;
use dots_and_boxes::game::{FACTS, facts};
use dots_and_boxes::generators::rng;

const SAMPLE: &str = include_str!("../tests/cases/sample1.in");

fn validate(bytes: &[u8], condition: &str) -> Result<Vec<(&'static str, usize)>, String> {
    let conditions = Conditions::parse(&format!("n=3..20 m=3..20 {condition}"))?;
    let facts = format::read(bytes, &conditions)?.facts();
    conditions.check(&facts).map(|()| facts)
}

fn refusal(text: impl AsRef<[u8]>) -> String {
    validate(text.as_ref(), "").unwrap_err()
}

#[test]
fn the_validator_and_the_game_find_the_same_facts() {
    for position in random_boards("n=3..20 m=3..20", 200) {
        let values = facts(position.board.grid(), &position.components);
        let expected = FACTS.into_iter().zip(values).collect();
        assert_eq!(
            validate(position.board.to_string().as_bytes(), ""),
            Ok(expected)
        );
    }
}

#[test]
fn a_refusal_says_where_what_was_expected_and_what_was_found() {
    let end = "expected the end of the line, found";
    for (old, new, message) in [
        (
            "3 3\n",
            "3 3\r\n",
            format!("line 1, column 4: {end} a Windows line ending (CRLF)"),
        ),
        (
            "\n111\n",
            "\n111 \n",
            format!("line 3, column 4: {end} trailing spaces"),
        ),
        (
            "\n111\n",
            "\n1111\n",
            format!("line 3, column 4: {end} `1`"),
        ),
        (
            "1001\n",
            "1001",
            format!("line 8, column 5: {end} the end of the file, with no final newline"),
        ),
        (
            "1001\n",
            "1001\n\n",
            "line 9, column 1: expected the end of the file, found a blank line".into(),
        ),
        (
            "1010",
            "1210",
            "line 6, column 2: expected 0 or 1 (vertical edge 2 of 4), found `2`".into(),
        ),
        (
            "3 3",
            "3 21",
            "line 1, column 3: expected M (between 3 and 20), found 21".into(),
        ),
        (
            "3 3",
            "2 3",
            "line 1, column 1: expected N (between 3 and 20), found 2".into(),
        ),
        (
            "3 3",
            "03 3",
            "line 1, column 1: expected N (between 3 and 20), found 03, with a leading zero".into(),
        ),
        (
            "3 3",
            "+3 3",
            "line 1, column 1: expected N (between 3 and 20), found `+`".into(),
        ),
        (
            "3 3",
            "3  3",
            "line 1, column 3: expected M (between 3 and 20), found a second space".into(),
        ),
        (
            "\n000",
            "\n100",
            "box in row 1, column 1: expected 0 or 2 missing edges, found 1 (right)".into(),
        ),
    ] {
        assert_eq!(refusal(SAMPLE.replacen(old, new, 1)), message);
    }
    assert!(refusal("").ends_with("found an empty file"));
    assert!(refusal("99999999999999999999 3\n").ends_with("found 999999999999..."));
}

#[test]
fn swapped_sides_are_named() {
    let text = random_boards("n=3 m=5", 1)[0]
        .board
        .to_string()
        .replacen("3 5", "5 3", 1);
    assert!(refusal(text).ends_with("N and M look swapped: the lines fit `3 5`"));
}

#[test]
fn each_subtask_has_its_condition() {
    let subtasks = [
        "components=1",
        "area=..12",
        "components=2",
        "n=..7 m=..7",
        "",
    ];
    let reasons = subtasks.iter().map(|subtask| {
        validate(SAMPLE.as_bytes(), subtask)
            .err()
            .unwrap_or_default()
    });
    let [one, two] =
        [1, 2].map(|count| format!("expected components to be exactly {count}, found 3"));
    assert_eq!(reasons.collect::<Vec<_>>(), [&one, "", &two, "", ""]);
}

/// Reads a board loosely and prints it in the exact format. It shares no code with the validator, so
/// it can serve as an oracle.
fn printed_back(bytes: &[u8]) -> Option<String> {
    let mut words = std::str::from_utf8(bytes).ok()?.split_whitespace();
    let mut side = || {
        words
            .next()?
            .parse::<usize>()
            .ok()
            .filter(|side| (3..=20).contains(side))
    };
    let (n, m) = (side()?, side()?);
    let mut digits = words
        .flat_map(str::chars)
        .filter(|c| matches!(c, '0' | '1'));
    let widths = (0..=2 * n).map(|line| if line <= n { m } else { m + 1 });
    let lines: Vec<String> = widths
        .map(|width| (0..width).map(|_| digits.next()).collect())
        .collect::<Option<_>>()?;
    let gap = |line: usize, column: usize| usize::from(lines[line].as_bytes()[column] == b'0');
    let gaps = |i, j| gap(i, j) + gap(i + 1, j) + gap(n + 1 + i, j) + gap(n + 1 + i, j + 1);
    let legal = (0..n).all(|i| (0..m).all(|j| matches!(gaps(i, j), 0 | 2)));
    legal.then(|| format!("{n} {m}\n{}\n", lines.join("\n")))
}

#[test]
fn exactly_the_files_that_print_back_unchanged_are_accepted() {
    let (rng, mut valid) = (&mut rng(1), 0);
    for position in random_boards("n=3..5 m=3..5", 30) {
        let text = position.board.to_string();
        // Two flipped digits are the smallest change that can leave a board legal.
        let flipped = |a: usize, b: usize| {
            let mut bytes = text.clone().into_bytes();
            [a, b].into_iter().for_each(|at| bytes[at] ^= 1);
            bytes
        };
        let flips = (0..text.len()).flat_map(|a| (0..a).map(move |b| flipped(a, b)));
        for bytes in (0..2000)
            .map(|_| damaged(text.as_bytes(), rng))
            .chain(flips)
        {
            let accepted = validate(&bytes, "").is_ok();
            let canonical = printed_back(&bytes).is_some_and(|printed| printed.as_bytes() == bytes);
            assert_eq!(accepted, canonical, "{}", bytes.escape_ascii());
            valid += usize::from(accepted && bytes != text.as_bytes());
        }
    }
    assert_eq!(valid, 87, "this many damaged files are other valid boards");
}
