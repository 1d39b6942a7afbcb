//! Words the explanation that a contestant gets with a failed run.

use crate::sandbox::Outcome;
use crate::support::text;

const SHOWN_BYTES: usize = 400;

/// Says how a run ended, and quotes the end of its stderr. The end is chosen because a crash is
/// explained after any debugging output.
pub fn of_crash(outcome: &Outcome) -> String {
    let said = String::from_utf8_lossy(&outcome.stderr);
    let mut lines: Vec<&str> = said.trim().lines().collect();
    // Java puts the cause above a stack that can be a thousand frames deep.
    lines.dedup_by(|line, above| line.starts_with("\tat ") && above.starts_with("\tat "));
    let said = lines.join("\n");
    let start = (said.len().saturating_sub(SHOWN_BYTES)..).find(|&at| said.is_char_boundary(at));
    let tail = &said[start.unwrap_or(0)..];
    let cut = if tail.len() < said.len() { "..." } else { "" };
    match text::excerpt(tail.as_bytes(), SHOWN_BYTES).as_str() {
        "" => outcome.end.to_string(),
        tail => format!("{}: {cut}{tail}", outcome.end),
    }
}

/// Adds a hint for a program that wrote a file and printed nothing. Some contests want the answer
/// in a file, and contestants bring their templates along.
pub fn with_hint_about_files(detail: String, outcome: &Outcome) -> String {
    if outcome.stdout.size() > 0 || outcome.files_written.is_empty() {
        return detail;
    }
    let files = text::printable(&outcome.files_written.join(", "));
    let hint = format!("it wrote {files}, but the answer is expected on stdout");
    if detail.is_empty() {
        hint
    } else {
        format!("{detail}; {hint}")
    }
}
