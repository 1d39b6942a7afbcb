//! Generator commands.

use dots_and_boxes::game::{Grid, Position, Rules, mutants};
use dots_and_boxes::generators::{Options, Request, generate};

/// A generator's command, but for the seed.
#[derive(Clone)]
pub struct Recipe {
    /// The index of the generator's subtask.
    pub subtask: usize,
    pub options: Options,
}

impl Recipe {
    pub fn position(&self, rules: &Rules, seed: u64) -> Option<Position> {
        let mut options = self.options.clone();
        options.seed = seed;
        let board = generate(&options, &rules.subtasks[self.subtask]);
        board.ok().map(Position::new)
    }

    /// `None` unless it names the size and the profile.
    pub(super) fn request(&self) -> Option<Request> {
        let (rows, cols) = self.options.rows.zip(self.options.cols)?;
        Some(Request {
            grid: Grid { rows, cols },
            profile: self.options.profile()?,
            ends: self.options.ends,
        })
    }

    /// The flags of a recipe that the search made: a line for the model, then one for each other
    /// profile and each mutant.
    pub fn flags(&self) -> Vec<String> {
        let options = &self.options;
        let (rows, cols) = options.rows.zip(options.cols).unwrap_or_default();
        let what = options
            .profile()
            .map_or("--shape nested".into(), |it| it.flags());
        let mut model = format!("-n {rows} -m {cols} {what}");
        let letters = options
            .ends
            .map(|ends| ends.map(|side| &side.name()[..1]).concat());
        model.extend(letters.map(|letters| format!(" --ends {letters}")));
        model.extend(options.like.map(|number| format!(" --like {number}")));
        for (flag, by) in [
            ("length", options.vary_length),
            ("size", options.vary_size.into()),
        ] {
            model.extend((by > 0).then(|| format!(" --vary-{flag} {by}")));
        }
        model.extend(options.keep_coverage.then_some(" --keep-coverage"));

        let quoted = |text: &str| shlex::try_quote(text).expect("no NUL").into_owned();
        let others = options
            .or
            .iter()
            .map(|it| format!("--or {}", quoted(&it.to_string())));
        let names = options
            .defeats
            .iter()
            .map(|&index| &mutants::all()[index].name);
        let defeats = names.map(|name| format!("--defeats {}", quoted(name)));
        [model].into_iter().chain(others).chain(defeats).collect()
    }
}

/// Whether two requests might give the same board, which would fail a build.
pub fn clash(a: &Request, b: &Request) -> bool {
    let differ = |(a, b): ([_; 2], [_; 2])| a != b && a != [b[1], b[0]];
    let are_apart = || a.profile.chains().len() == 1 && a.ends.zip(b.ends).is_some_and(differ);
    a.grid == b.grid && a.profile == b.profile && !are_apart()
}
