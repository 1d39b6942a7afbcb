//! Tells from a file's path whether it is an input or an answer, and to which test it belongs.

use crate::support::text::join;

const INPUT_WORDS: [&str; 4] = ["in", "inp", "input", "inputs"];
const ANSWER_WORDS: [&str; 7] = [
    "out", "output", "outputs", "ans", "answer", "answers", "expected",
];
/// These words are so common that they mean an answer only as an extension.
const ANSWER_EXTENSIONS: [&str; 4] = ["a", "ok", "sol", "res"];
/// These extensions say nothing of a file's role.
const PLAIN_EXTENSIONS: [&str; 2] = ["txt", "dat"];
/// Settings, documents, archives and programs are never test data.
const OTHER_EXTENSIONS: &str = "json yaml yml toml ini conf xml md html css pdf png jpg svg tex \
                                zip c cc cpp cxx h hpp rs py java pas sh bat exe";
/// In a key, this replaces the word that tells an input from its answer.
const MARK: &str = "*";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileRole {
    Input,
    Answer,
    /// The name does not say. For example, `01` is an input if `01.a` lies beside it.
    Unmarked,
}

#[derive(Debug)]
pub struct ParsedPath {
    pub role: FileRole,
    /// Whether the role rests only on a word in a name without a number, as in `input_format.txt`.
    pub doubtful: bool,
    /// An input and its answer share this key, as do `1.in` and `1.ans`, or
    /// `input/input1.txt` and `output/output1.txt`.
    pub key: String,
    /// This key also ignores case and punctuation, so `in1.in` and `OUT/1.out` share it.
    pub loose_key: String,
}

/// Tells whether a command that needs no answers should read this file as an input. It should,
/// unless the name says otherwise.
pub fn may_be_input(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or_default().to_lowercase();
    // A word in the name is not enough here: `zero_answer.txt` may well be an input.
    let by_extension = extension_mark(&words(name.trim_end_matches(".txt")));
    match by_extension {
        _ if parse(path).is_none() => false,
        Some((_, role)) => role == FileRole::Input,
        None => !name.starts_with("output"),
    }
}

/// Returns `None` for a file that is plainly not test data.
pub fn parse(path: &str) -> Option<ParsedPath> {
    let mut folders: Vec<&str> = path.split('/').collect();
    let name = folders.pop()?;
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    if is_among(extension, &OTHER_EXTENSIONS.split(' ').collect::<Vec<_>>()) {
        return None;
    }
    let is_plain = is_among(extension, &PLAIN_EXTENSIONS);
    let name = if is_plain { stem } else { name };
    let mut words = words(name);
    let by_extension = extension_mark(&words);
    if by_extension.is_none() && name.to_lowercase().starts_with("readme") {
        return None;
    }
    let word_mark = |at: usize| Some((at, role_of(words[at])?));
    let by_word = (0..words.len()).rev().find_map(word_mark);
    // An unknown extension cancels the word: `input_3.bak` is not an input.
    let may_have_word = is_plain || !name.contains('.') || extension.parse::<u64>().is_ok();
    let mark = by_extension.or(by_word.filter(|_| may_have_word));
    let by_folder = folders.iter().rev().find_map(|folder| role_of(folder));
    let by_folder = by_folder.filter(|_| may_have_word);
    let has_number = path.contains(|character: char| character.is_ascii_digit());

    match mark {
        Some((at, _)) => words[at] = MARK,
        None => words.extend([".", MARK]),
    }
    let loose_key = loose_key(&folders, &words);
    let in_key = |folder| [role_of(folder).map_or(folder, |_| MARK), "/"];
    let folders: String = folders.into_iter().flat_map(in_key).collect();
    let role = mark.map(|(_, role)| role).or(by_folder);
    Some(ParsedPath {
        role: role.unwrap_or(FileRole::Unmarked),
        doubtful: by_extension.is_none() && by_folder.is_none() && !has_number,
        key: folders + &words.concat(),
        loose_key,
    })
}

fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|known| word.eq_ignore_ascii_case(known))
}

fn role_of(word: &str) -> Option<FileRole> {
    let input = is_among(word, &INPUT_WORDS).then_some(FileRole::Input);
    input.or(is_among(word, &ANSWER_WORDS).then_some(FileRole::Answer))
}

/// Splits a name into runs of letters, runs of digits, and single other characters.
fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = name;
    while let Some(first) = rest.chars().next() {
        let goes_on = |next: char| {
            (first.is_alphabetic() && next.is_alphabetic())
                || (first.is_ascii_digit() && next.is_ascii_digit())
        };
        let run = rest.find(|next| !goes_on(next)).unwrap_or(rest.len());
        let (word, after) = rest.split_at(run.max(first.len_utf8()));
        words.push(word);
        rest = after;
    }
    words
}

/// Finds the index and role of the word after a dot, as in `1.in`, `01.a`, `game.in.1a` or
/// `game.out1`.
fn extension_mark(words: &[&str]) -> Option<(usize, FileRole)> {
    let mut after_dots = (1..words.len()).rev().filter(|&at| words[at - 1] == ".");
    after_dots.find_map(|at| {
        let rest = words[at + 1..].concat();
        let after_dot = rest.trim_start_matches('.');
        let numbered = after_dot.starts_with(|c: char| c.is_ascii_digit());
        let short = is_among(words[at], &ANSWER_EXTENSIONS) && rest.is_empty();
        let role = role_of(words[at]).or(short.then_some(FileRole::Answer))?;
        (rest.is_empty() || numbered).then_some((at, role))
    })
}

fn loose_key(folders: &[&str], words: &[&str]) -> String {
    let tells_tests_apart = |word: &&str| role_of(word).is_none();
    let folders = folders.iter().copied().filter(tells_tests_apart);
    let words = words.iter().copied().filter(tells_tests_apart);
    let words = words.filter(|word| word.starts_with(char::is_alphanumeric));
    format!("{}/{}", join(folders, "/"), join(words, " ")).to_lowercase()
}
