//! Compares two files that should each hold one integer.

/// An output or answer may be this large, white space included.
pub const MAX_BYTES: usize = 64 << 20;

// These are testlib's exit codes.
pub const ACCEPTED: u8 = 0;
pub const WRONG: u8 = 1;
pub const MALFORMED: u8 = 2;
pub const JURY_FAULT: u8 = 3;

/// Returns the exit code and a message. The message starts with testlib's words, which some judges
/// read.
pub fn compare(output: &[u8], answer: &[u8]) -> (u8, String) {
    match (read_integer(answer), read_integer(output)) {
        (Err(reason), _) => (
            JURY_FAULT,
            format!("FAIL the answer file is bad: {}", reason),
        ),
        (_, Err(reason)) => (MALFORMED, format!("wrong output format {}", reason)),
        (Ok(expected), Ok(found)) if expected == found => {
            (ACCEPTED, format!("ok the answer is {}", found))
        }
        (Ok(expected), Ok(found)) => (
            WRONG,
            format!("wrong answer expected {}, found {}", expected, found),
        ),
    }
}

fn read_integer(bytes: &[u8]) -> Result<i64, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!(
            "expected one integer, found more than {} MiB",
            MAX_BYTES >> 20
        ));
    }
    let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let mut tokens = text
        .split(u8::is_ascii_whitespace)
        .filter(|token| !token.is_empty());
    let token = tokens.next().ok_or("expected one integer, found nothing")?;
    let written = String::from_utf8_lossy(&token[..token.len().min(32)]);
    // Printing the value back refuses `+5`, `05` and `-0`, which `parse` takes.
    let value = written
        .parse::<i64>()
        .ok()
        .filter(|value| value.to_string() == written);
    let value =
        value.ok_or_else(|| format!("expected a plain 64-bit integer, found {}", quote(token)))?;
    match tokens.next() {
        Some(extra) => Err(format!(
            "expected nothing after {}, found {}",
            value,
            quote(extra)
        )),
        None => Ok(value),
    }
}

fn quote(token: &[u8]) -> String {
    let shown = &token[..token.len().min(24)];
    format!(
        "`{}{}`",
        shown.escape_ascii(),
        if shown.len() < token.len() { "..." } else { "" }
    )
}
