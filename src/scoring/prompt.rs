//! Recognises a beginner's habit: printing a prompt such as "Enter N:" before the answer.

use super::readable::decode;
use crate::support::blob::Blob;
use crate::support::text::one_line;
use anyhow::Result;

/// Only this much of an output and of an answer is compared.
const COMPARED_BYTES: usize = 64 << 10;
const SHOWN_CHARACTERS: usize = 60;
const PROMPT_MARKS: [char; 6] = [':', '?', '>', '=', '：', '？'];

/// Tells from the start of an output whether it is worth looking for a prompt in all of it.
pub fn may_have_prompt(start: &str) -> bool {
    let is_text = |character: char| character.is_alphabetic() || !character.is_ascii();
    start.contains(is_text) || start.contains(PROMPT_MARKS)
}

/// Returns the advice for a wrong output that starts with a prompt.
pub fn advice(output: &Blob, answer: &Blob) -> Result<Option<String>> {
    let output = decode(&output.head(COMPARED_BYTES)?);
    let answer = decode(&answer.head(COMPARED_BYTES)?);
    Ok(find_prompt(&output, &answer).map(|prompt| {
        let mut shown: String = prompt.chars().take(SHOWN_CHARACTERS).collect();
        if shown.len() < prompt.len() {
            shown += "...";
        }
        let shown = one_line(&shown);
        format!("remove the prompt `{shown}`, and print only the answer")
    }))
}

fn find_prompt(output: &str, answer: &str) -> Option<String> {
    let squeeze = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (output, answer) = (squeeze(output), squeeze(answer));
    let is_numeric = !answer.contains(char::is_alphabetic);
    let is_part_of_number = |character: char| "0123456789-. ".contains(character);
    // If the answer is a number, a prompt can be told even from a wrong number after it.
    let before_number = output.trim_end_matches(is_part_of_number);
    let before_answer = output.strip_suffix(&answer);
    let prompt = match is_numeric {
        true if before_number.len() < output.len() => before_number,
        true => return None,
        false => before_answer?.trim_end(),
    };
    let has_mark = prompt.contains(PROMPT_MARKS);
    let is_phrase = prompt.contains(' ') && prompt.contains(char::is_lowercase);
    let is_only_extra = is_numeric && before_answer.is_some() && may_have_prompt(prompt);
    (has_mark || (is_numeric && is_phrase) || is_only_extra).then(|| prompt.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prompt_is_found_before_a_right_or_a_wrong_answer() {
        for (output, answer, prompt) in [
            ("Enter N and M: -5\n", "-5\n", "Enter N and M:"),
            ("Enter N and M: -5\n", "5\n", "Enter N and M:"),
            ("Введите размер\n7\n", "6\n", "Введите размер"),
            ("请输入6", "6", "请输入"),
            ("> > 1 2", "1\n2\n", "> >"),
            ("n? YES", "YES", "n?"),
        ] {
            assert_eq!(find_prompt(output, answer).as_deref(), Some(prompt));
        }
    }

    #[test]
    fn an_ordinary_wrong_answer_is_no_prompt() {
        for (output, answer) in [
            ("-5", "5"),
            ("15", "5"),
            ("5.0", "5"),
            ("+5", "5"),
            ("None", "5"),
            ("IMPOSSIBLE", "POSSIBLE"),
            ("YES YES NO", "NO"),
            ("YES\n1 2 3", "-1"),
            ("Case #1: 4", "Case #1: 5"),
            ("", "5"),
        ] {
            assert_eq!(find_prompt(output, answer), None, "{output}");
        }
    }
}
