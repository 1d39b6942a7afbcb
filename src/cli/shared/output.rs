//! How any command's result reaches the user: as text or as JSON, with its exit code.

use crate::support::console::{self, BAD};
use crate::support::finding::Finding;
use crate::support::text::{printable, shorten_lines};
use anyhow::{Error, Result};
use serde::Serialize;
use std::fmt::Display;
use std::process::ExitCode;

/// A command's result. `Display` is its text, and `Serialize` its JSON.
pub trait Output: Display + Serialize {
    /// Tells whether what was checked is good. If it is not, the exit code is at least 1.
    fn is_good(&self) -> bool {
        true
    }

    /// These errors are printed after the result. One that is not a `Finding` gives exit code 2.
    fn errors(&self) -> &[Error] {
        &[]
    }
}

#[derive(Serialize)]
struct JsonDocument<'a, O> {
    ok: bool,
    errors: Vec<String>,
    #[serde(flatten)]
    output: Option<&'a O>,
}

pub fn show<O: Output>(result: Result<O>, json: bool) -> ExitCode {
    let (output, errors) = match &result {
        Ok(output) => (Some(output), output.errors()),
        Err(error) => (None, std::slice::from_ref(error)),
    };
    let ok = output.is_some_and(Output::is_good) && errors.is_empty();
    let printed = if json {
        let errors = errors.iter().map(message_of).collect();
        console::print_json(&JsonDocument { ok, errors, output })
    } else {
        match output.map(O::to_string).unwrap_or_default().trim_end() {
            "" => Ok(()),
            text => console::print(text),
        }
    };
    let codes = errors.iter().chain(printed.as_ref().err()).map(print_error);
    codes.fold(u8::from(!ok), u8::max).into()
}

/// Exits after a command line that cannot be read. It prints JSON too if `--json` was given.
pub fn refuse_usage(error: &clap::Error) -> ! {
    let mut options = std::env::args_os().skip(1).take_while(|word| word != "--");
    if error.use_stderr() && options.any(|word| word == "--json") {
        let message = error.to_string();
        let message = message.trim_start_matches("error: ").trim_end();
        let document = JsonDocument::<()> {
            ok: false,
            errors: vec![message.into()],
            output: None,
        };
        // Clap's own message and exit code follow in any case.
        let _ = console::print_json(&document);
    }
    error.exit()
}

fn message_of(error: &Error) -> String {
    shorten_lines(&format!("{error:#}"))
}

/// Prints an error, and returns its exit code.
pub fn print_error(error: &Error) -> u8 {
    let message = printable(&message_of(error));
    console::say(format_args!("{BAD}error:{BAD:#} {message}"));
    if error.is::<Finding>() { 1 } else { 2 }
}
