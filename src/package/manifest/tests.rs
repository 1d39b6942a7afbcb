//! Tests of reading and editing a manifest.

use super::*;
use rand::SeedableRng;

const GOOD: &str = r#"format = 1
[problem]
short_name = "tiny"
title = "Tiny"
[limits]
time_ms = 1000
memory_mib = 64
[validator]
source = "v.sh"
[generators]
gen = "g.sh"
[[subtask]]
id = 1
points = 40
condition = { n = { max = 5 } }
[[subtask]]
id = 2
points = 60
[[solution]]
source = "a.sh"
expect = ["AC", "AC"]
[[test]]
why = "small"
generate = "gen 'a b' 3"
count = 2
"#;

#[test]
fn a_mistake_is_told_with_its_line() {
    for (old, new, line, words) in [
        (
            "format = 1",
            "format = 2\nnew_key = 1",
            1,
            "this is format 2, and this dab reads format 1",
        ),
        ("title =", "titel =", 4, "unknown field `titel`"),
        ("\"tiny\"", "\"../x\"", 3, "lower-case letters and digits"),
        ("time_ms = 1000", "time_ms = 0", 6, "between 1 and 600000"),
        ("time_ms = 1000", "time_ms = \"1s\"", 6, "invalid type"),
        (
            "points = 60",
            "points = 50",
            18,
            "the points total 90, not 100 (40 on line 14, 50 on line 18)",
        ),
        (
            "points = 60",
            "points = 4294967295",
            18,
            "the points total 4294967335",
        ),
        ("id = 2", "id = 3", 17, "expected id 2"),
        ("max = 5", "min = 6, max = 5", 15, "`min` is above `max`"),
        ("max = 5", "most = 5", 15, "unknown field `most`"),
        ("{ n =", "{ \"n;rm\" =", 15, "only letters, digits and `_`"),
        ("[\"AC\", \"AC\"]", "[\"AC\"]", 21, "expected 2 verdicts"),
        (
            "[\"AC\", \"AC\"]",
            "[\"AC\", \"OK\"]",
            21,
            "unknown variant `OK`",
        ),
        ("\"small\"", "\" \"", 23, "say `why`"),
        ("gen 'a b' 3", "nope 3", 24, "no generator `nope`"),
        ("gen 'a b' 3", "gen 'a b 3", 24, "every quote closed"),
        ("gen 'a b' 3", "gen --seed 3", 24, "leave `--seed` out"),
        ("count = 2", "count = 0", 25, "`count` is at least 1"),
        (
            "count = 2",
            "count = 99999999999",
            23,
            "more than 10000 tests",
        ),
        (
            "count = 2",
            "file = \"x.in\"",
            23,
            "either `file` or `generate`",
        ),
    ] {
        let error = Manifest::parse(GOOD.replace(old, new).as_bytes())
            .err()
            .expect(new)
            .to_string();
        assert!(
            error.starts_with(&format!("subtasks.toml:{line}: ")) && error.contains(words),
            "{error}"
        );
    }
}

#[test]
fn it_reads_the_same_however_an_editor_saved_it() {
    let crlf = GOOD.replace('\n', "\r\n");
    let utf16: Vec<u8> = format!("\u{feff}{crlf}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        GOOD.into(),
        format!("\u{feff}{GOOD}").into_bytes(),
        crlf.into_bytes(),
        utf16,
    ] {
        let manifest = Manifest::parse(&bytes).unwrap();
        assert_eq!(manifest.tests[0].words(), ["gen", "a b", "3"]);
        assert_eq!(manifest.line(&manifest.tests[0].why), 23);
        assert_eq!(manifest.subtasks_of(&[("n".into(), 6)].into()), [2]);
    }
}

#[test]
fn damaged_bytes_give_a_sound_manifest_or_an_error_that_names_the_file() {
    let (rng, mut accepted) = (&mut rand_chacha::ChaCha8Rng::seed_from_u64(1), 0);
    for _ in 0..10_000 {
        match Manifest::parse(&crate::support::fuzz::damaged(GOOD.as_bytes(), rng)) {
            Ok(manifest) => {
                assert_eq!(manifest.declared_score(manifest.reference()), 100);
                accepted += 1;
            }
            Err(error) => assert!(error.to_string().starts_with(FILE), "{error}"),
        }
    }
    assert!(accepted > 100);
}

#[test]
fn edits_keep_comments_and_line_endings_and_take_any_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(FILE);
    let head = format!("# mine\r\nseed = {} # secret\r\n", u64::MAX);
    std::fs::write(&path, head.clone() + &GOOD.replace('\n', "\r\n")).unwrap();
    let why = "a \"quote\", a \\ and [[test]]";
    edit::replace_planned_tests(
        folder.path(),
        &Manifest::parse(GOOD.as_bytes()).unwrap(),
        &[("old".into(), "gen 1".into())],
    )
    .unwrap();
    edit::add_fixed_test(folder.path(), why, "x.in").unwrap();
    edit::replace_planned_tests(
        folder.path(),
        &Manifest::parse(GOOD.as_bytes()).unwrap(),
        &[("new".into(), "gen 2".into())],
    )
    .unwrap();

    let text = std::fs::read_to_string(&path).unwrap();
    assert!(text.starts_with(&(head + "format = 1\r\n")));
    let manifest = Manifest::parse(text.as_bytes()).unwrap();
    let reasons = manifest.tests.iter().map(|entry| entry.why.get_ref());
    assert_eq!(reasons.collect::<Vec<_>>(), ["small", why, "new"]);
}

#[test]
fn a_missing_expect_is_added_in_the_form_of_its_table() {
    let table = "[[solution]]\nsource = \"a.sh\"\nexpect = [\"AC\", \"AC\"]\n";
    let inline = |solution: &str| format!("solution = [{{ {solution} }}]\n");
    let indented = "[[solution]]\n  source = 'accepted/a.sh' # mine\n";
    let expect = r#"expect = ["AC", "AC"]"#;
    let rest = GOOD.replace(table, "");
    for (old, new) in [
        (
            rest.clone() + indented,
            format!("{rest}{indented}  {expect}\n"),
        ),
        (
            inline("source = 'accepted/a.sh'") + &rest,
            inline(&format!("source = 'accepted/a.sh', {expect}")) + &rest,
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(FILE);
        std::fs::write(&path, &old).unwrap();
        let manifest = Manifest::parse_with(old.as_bytes(), Declarations::ToBeMeasured).unwrap();
        let verdicts = [Verdict::Ac; 2].map(Into::into);
        let change = [(&manifest.solutions[0], &verdicts[..])];
        edit::declare(folder.path(), &manifest, &change).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), new);
        let again = edit::declare(folder.path(), &manifest, &change).unwrap_err();
        assert!(again.to_string().contains("changed while the build ran"));
    }
}
