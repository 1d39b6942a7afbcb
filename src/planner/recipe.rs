//! Generator commands.

use dots_and_boxes::game::{Board, Colouring, Grid, Position, Rules};
use dots_and_boxes::generators::{Options, Request, generate, variants};

/// A generator's command, but for the seed.
#[derive(Clone)]
pub struct Recipe {
    /// The index of the generator's subtask.
    pub subtask: usize,
    pub options: Options,
}

impl Recipe {
    /// The seeds that the search tries then stand for secret ones, which avoid the first model.
    pub(super) fn of_model(subtask: usize, model: &Board) -> Recipe {
        let options = Options {
            model: vec![model.clone()],
            first_on: Some(u64::MAX),
            ..Options::default()
        };
        Recipe { subtask, options }
    }

    pub fn position(&self, rules: &Rules, seed: u64) -> Option<Position> {
        let mut options = self.options.clone();
        options.seed = seed;
        let board = generate(&options, &rules.subtasks[self.subtask]);
        board.ok().map(Position::new)
    }

    /// Every size and profile that it may give. Empty if it leaves one of them to chance.
    pub(super) fn requests(&self) -> Vec<Request> {
        let options = &self.options;
        let cuts = |model: &Board| {
            let request = Request::of(&Position::new(model.clone()));
            (0..=options.vary_length).filter_map(move |cut| request.shortened(cut.into()))
        };
        match (options.rows.zip(options.cols), options.profile()) {
            (Some((rows, cols)), Some(profile)) => variants(options, Grid { rows, cols }, &profile),
            _ => options.model.iter().flat_map(cuts).collect(),
        }
    }

    /// The flags of a recipe that the search made, in lines. `--first-on` is left to the caller,
    /// who knows the package's seed.
    pub fn flags(&self) -> Vec<String> {
        let options = &self.options;
        let model = |board| format!("--model {}", Colouring::of(board));
        let mut lines: Vec<String> = options.model.iter().map(model).collect();
        for mutant in options.targets() {
            let name = shlex::try_quote(&mutant.name);
            lines.push(format!("--defeats {}", name.expect("no NUL")));
        }
        let length = options.vary_length;
        let length = (length > 0).then(|| format!("--vary-length {length}"));
        let coverage = options.keep_coverage.then(|| "--keep-coverage".into());
        let others: Vec<String> = length.into_iter().chain(coverage).collect();
        lines.extend((!others.is_empty()).then(|| others.join(" ")));
        lines
    }
}

/// Whether two requests might give the same board, which would fail a build.
pub fn clash(a: &Request, b: &Request) -> bool {
    let differ = |(a, b): ([_; 2], [_; 2])| a != b && a != [b[1], b[0]];
    let are_apart = || a.profile.chains().len() == 1 && a.ends.zip(b.ends).is_some_and(differ);
    a.grid == b.grid && a.profile == b.profile && !are_apart()
}
