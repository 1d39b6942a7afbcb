//! Suggests the commands that show more about a failure, ready to be pasted.

use super::args::Args;
use crate::cli::shared::context::{Context, for_shell};
use crate::package::manifest::Manifest;
use crate::scoring::{ClassScores, Scorecard};
use crate::support::text::one_line;
use std::path::Path;

pub struct NextCommands<'a> {
    args: &'a Args,
    /// The options that make another command use the same package.
    options: String,
    can_stress: bool,
}

impl<'a> NextCommands<'a> {
    pub fn new(args: &'a Args, context: &Context, manifest: &Manifest) -> NextCommands<'a> {
        NextCommands {
            args,
            options: context.shared_options(),
            can_stress: !manifest.generators.is_empty(),
        }
    }

    /// Returns one line for each command, or nothing if no test has failed.
    pub fn for_program(&self, program: &Path, card: &Scorecard) -> Vec<String> {
        let Some(failure) = &card.first_failure else {
            return Vec::new();
        };
        let (program, options) = (argument(program), &self.options);
        let mut test = argument(failure.test.as_ref());
        if let Some(tests) = &self.args.tests {
            test += &format!(" --tests {}", argument(tests));
        }
        let mut lines = vec![format!(
            "to see that test: dab judge {program} --test {test}{options}"
        )];
        if self.can_stress {
            lines.push(format!(
                "to find a small failing input: dab stress {program}{options}"
            ));
        }
        lines
    }

    /// Takes the first student who failed a test as the example.
    pub fn for_class(&self, class: &ClassScores) -> Vec<String> {
        let example = class.submissions.iter().find_map(|row| {
            let card = row.card().filter(|card| card.first_failure.is_some())?;
            Some((row.label(), row.file.as_ref()?, card))
        });
        let Some((student, file, card)) = example else {
            return Vec::new();
        };
        let on_disk = self.args.program.join(file);
        let (program, condition) = match on_disk.is_file() {
            true => (on_disk.as_path(), ""),
            false => (Path::new(file), ", after unpacking the zip"),
        };
        let mut lines = vec![format!("for {}{condition}:", one_line(&student))];
        let commands = self.for_program(program, card).into_iter();
        lines.extend(commands.map(|line| format!("  {line}")));
        if self.args.feedback.is_none() {
            lines.push("to write a page for each student, add --feedback DIR".into());
        }
        lines
    }
}

/// Quotes a path for a shell, in a form that cannot be taken for an option or steer the terminal.
fn argument(path: &Path) -> String {
    let is_like_option = path.to_string_lossy().starts_with('-');
    let base = Path::new(if is_like_option { "." } else { "" });
    one_line(&for_shell(&base.join(path)))
}
