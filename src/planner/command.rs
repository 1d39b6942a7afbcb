//! A command for one of the five generators, which the planner can run in process.

use dots_and_boxes::game::{Board, Colouring, Grid, Position, Rules};
use dots_and_boxes::generators::{Generator, Options, Request, variants};

/// The planner links the generators' own sources, since those hold the named cases.
macro_rules! link_generators {
    ($($name:ident $path:literal)*) => {
        $(
            #[allow(dead_code, clippy::duplicate_mod, reason = "it is also linked as a program")]
            #[path = $path]
            mod $name;
        )*
        /// The generator of each subtask is at that subtask's index.
        pub const GENERATORS: &[Generator] = &[$($name::GENERATOR),*];
    };
}

link_generators! {
    gen1 "../../generators/gen1.rs"
    gen2 "../../generators/gen2.rs"
    gen3 "../../generators/gen3.rs"
    gen4 "../../generators/gen4.rs"
    gen5 "../../generators/gen5.rs"
}

/// Returns the name by which a manifest calls the generator of the subtask with this index.
pub fn generator_name(subtask: usize) -> String {
    format!("gen{}", subtask + 1)
}

/// A generator with all its flags except the seed.
#[derive(Clone)]
pub struct GeneratorCommand {
    /// This is the index of the generator's subtask.
    pub subtask: usize,
    pub options: Options,
}

impl GeneratorCommand {
    pub(super) fn for_template(subtask: usize, template: &Board) -> GeneratorCommand {
        let options = Options {
            templates: vec![template.clone()],
            ..Options::default()
        };
        GeneratorCommand { subtask, options }
    }

    pub(super) fn for_case(subtask: usize, name: &str) -> GeneratorCommand {
        let options = Options {
            case: Some(name.into()),
            ..Options::default()
        };
        GeneratorCommand { subtask, options }
    }

    /// Returns the board that the command gives for a seed, unless the generator fails.
    pub(super) fn run(&self, rules: &Rules, seed: u64) -> Option<Position> {
        let mut options = self.options.clone();
        options.seed = seed;
        let board = GENERATORS[self.subtask].board(&options, &rules.subtasks[self.subtask]);
        board.ok().map(Position::new)
    }

    /// Lists every size and profile that the command may give. The list is empty if the command
    /// leaves either of them to chance.
    pub(super) fn requests(&self, rules: &Rules) -> Vec<Request> {
        let options = &self.options;
        let of_template = |template: &Board| {
            let request = Request::of(&Position::new(template.clone()));
            (0..=options.vary_length).filter_map(move |cut| request.shortened(cut.into()))
        };
        if let Some(template) = self.case_template(rules) {
            return of_template(&template).collect();
        }
        match (options.rows.zip(options.cols), options.profile()) {
            (Some((rows, cols)), Some(profile)) => variants(options, Grid { rows, cols }, &profile),
            _ => options.templates.iter().flat_map(of_template).collect(),
        }
    }

    /// Returns the template of the command's named case, if that is a fixed case.
    pub(super) fn case_template(&self, rules: &Rules) -> Option<Board> {
        let case = GENERATORS[self.subtask].case(self.options.case.as_ref()?)?;
        case.template(&self.options, &rules.subtasks[self.subtask])
    }

    /// Writes a command that the planner made, in lines that are short enough to read.
    pub fn lines(&self) -> Vec<String> {
        let options = &self.options;
        let mut first = generator_name(self.subtask);
        for template in &options.templates {
            first += &format!(" --model {}", Colouring::of(template));
        }
        if options.vary_length > 0 {
            first += &format!(" --vary-length {}", options.vary_length);
        }
        if options.keep_coverage {
            first += " --keep-coverage";
        }
        let mut lines = vec![first];
        for mutant in options.targets() {
            let name = shlex::try_quote(&mutant.name).expect("a name has no NUL");
            lines.push(format!("--defeats {name}"));
        }
        lines
    }
}

/// Tells whether two requests might give the same board, which would fail a build.
pub fn may_coincide(a: &Request, b: &Request) -> bool {
    let differ = |(a, b): ([_; 2], [_; 2])| a != b && a != [b[1], b[0]];
    let ends_differ = || a.profile.chains().len() == 1 && a.ends.zip(b.ends).is_some_and(differ);
    a.grid == b.grid && a.profile == b.profile && !ends_differ()
}
