//! Rewrites the list of an `expect`, and keeps its quotes, its line breaks and its comments.

use crate::package::expected::Expected;
use anyhow::{Context, Result};
use toml_edit::{Array, RawString, Value};

/// Returns the TOML array `old` with its values replaced by these verdicts.
pub fn changed(old: &str, verdicts: &[Expected]) -> Result<String> {
    let mut parsed: Value = old.parse()?;
    let list = parsed.as_array_mut().context("`expect` is not a list")?;
    let is_literal = |first: &Value| first.to_string().ends_with('\'');
    let quote = match list.get(0).map(|first| first.clone().decorated("", "")) {
        Some(first) if is_literal(&first) => '\'',
        _ => '"',
    };
    while list.len() > verdicts.len() {
        remove_last(list);
    }
    for (index, verdict) in verdicts.iter().enumerate() {
        let value: Value = format!("{quote}{verdict}{quote}").parse()?;
        if index < list.len() {
            list.replace(index, value);
        } else {
            append(list, value);
        }
    }
    Ok(list.to_string())
}

fn text(raw: Option<&RawString>) -> &str {
    raw.and_then(RawString::as_str).unwrap_or_default()
}

/// Takes away the space and the comments between the last value and the bracket.
fn take_tail(list: &mut Array) -> String {
    let mut tail = String::new();
    if let Some(last) = list.iter_mut().last() {
        tail += text(last.decor().suffix());
        last.decor_mut().set_suffix("");
    }
    tail += text(Some(list.trailing()));
    list.set_trailing("");
    tail
}

/// Removes the last value. The parser attaches a comment to the value after it, so the comment
/// before the removed value is about the one that stays, and must be kept.
fn remove_last(list: &mut Array) {
    let tail = take_tail(list);
    let removed = list.remove(list.len() - 1);
    let before = text(removed.decor().prefix());
    let comments = match before.contains('#') {
        true => before.trim_end().to_string() + "\n" + tail.trim_start_matches('\n'),
        false => tail,
    };
    list.set_trailing(comments);
}

/// Appends a value, on a line of its own if the last value has one.
fn append(list: &mut Array, value: Value) {
    let tail = take_tail(list);
    let last_prefix = list.iter().last().map(|last| text(last.decor().prefix()));
    let indent = last_prefix.and_then(|prefix| Some(&prefix[prefix.rfind('\n')?..]));
    let (comment, before_bracket) = tail.split_at(tail.rfind('\n').unwrap_or(0));
    let (prefix, trailing) = match indent {
        Some(indent) => (format!("{comment}{indent}"), before_bracket),
        None if list.is_empty() => (String::new(), &*tail),
        None => (" ".into(), &*tail),
    };
    list.push_formatted(value.decorated(prefix, ""));
    list.set_trailing(trailing);
}

#[cfg(test)]
mod tests {
    use crate::package::verdict::Verdict::{Ac, Tle, Wa};

    #[test]
    fn a_list_keeps_its_form() {
        for (old, new) in [
            ("[]", r#"["AC", "TLE", "WA"]"#),
            ("[ 'AC', 'WA' ]", "[ 'AC', 'TLE', 'WA' ]"),
            ("['AC','AC','AC','AC']", "['AC','TLE','WA']"),
            (
                "[\n  'AC', # one\n  'WA', # two\n]",
                "[\n  'AC', # one\n  'TLE', # two\n  'WA',\n]",
            ),
            (
                "[\n  'AC',\n  'WA' # two\n]",
                "[\n  'AC',\n  'TLE', # two\n  'WA'\n]",
            ),
            (
                "[\n  'AC',\n  'AC',\n  'AC', # three\n  'AC',\n]",
                "[\n  'AC',\n  'TLE',\n  'WA', # three\n]",
            ),
        ] {
            assert_eq!(
                super::changed(old, &[Ac, Tle, Wa].map(Into::into)).unwrap(),
                new
            );
        }
    }
}
