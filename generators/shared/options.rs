//! The generators' command line.

use super::Shape;
use crate::game::{Board, Colouring, Profile, Side, parse_sizes};
use crate::mutants::{self, Mutant};
use clap::ArgGroup;

// The alias keeps clap from reading the list as a repeated flag.
type Sizes = Vec<i32>;

/// Prints a random legal board of one subtask.
#[derive(clap::Parser, Clone, Debug, Default)]
#[command(version, group = ArgGroup::new("start").args(["like", "templates", "case"]))]
pub struct Options {
    /// The same seed and flags give the same board
    #[arg(long)]
    pub seed: u64,
    /// N, the number of rows [default: random]
    #[arg(short = 'n', long)]
    pub rows: Option<usize>,
    /// M, the number of columns [default: random]
    #[arg(short = 'm', long)]
    pub cols: Option<usize>,
    /// One of this subtask's named boards, on the largest grid that -n and -m allow
    #[arg(long, value_name = "NAME")]
    #[arg(conflicts_with_all = ["shape", "chains", "loops", "defeats", "vary_length"])]
    pub case: Option<String>,
    /// The kind of board [default: random]
    #[arg(long, value_enum, conflicts_with_all = ["chains", "loops", "ends"])]
    pub shape: Option<Shape>,
    /// Exactly these chains; `3,3,5x4` is two 3-chains and four 5-chains
    #[arg(long, value_name = "SIZES", value_parser = parse_sizes)]
    pub chains: Option<Sizes>,
    /// Exactly these loops
    #[arg(long, value_name = "SIZES", value_parser = parse_sizes)]
    pub loops: Option<Sizes>,
    /// The sides where the longest chain ends: two of the letters t, r, b, l
    #[arg(long, value_name = "SIDES", value_parser = parse_ends, requires = "chains")]
    pub ends: Option<[Side; 2]>,
    /// Only a board on which this mutant fails, named as `dab strength` names it; may be repeated
    #[arg(long, value_name = "MUTANT", value_parser = mutants::named)]
    pub defeats: Vec<usize>,
    /// Vary this template board, as `dab plan` writes it; of several, the seed chooses one
    #[arg(long = "model", value_name = "NxM:DOTS", value_parser = parse_template)]
    #[arg(conflicts_with_all = ["rows", "cols", "shape", "chains", "loops"])]
    pub templates: Vec<Board>,
    /// Older plans use this: only a seed with this number's last four digits gives the first template
    #[arg(long, value_name = "NUMBER", requires = "templates")]
    pub first_on: Option<u64>,
    /// Vary the board that this seed gives, which must meet `--defeats`; then no seed can fail
    #[arg(long, value_name = "NUMBER", requires_all = ["rows", "cols"])]
    pub like: Option<u64>,
    /// The seed may choose this profile instead, such as 'chains 1 3, loops 4'; may be repeated
    #[arg(long, value_name = "PROFILE", requires = "like")]
    pub or: Vec<Profile>,
    /// The seed may shorten the longest component by up to this many boxes
    #[arg(long, value_name = "BOXES", default_value_t = 0, requires = "start")]
    pub vary_length: u16,
    /// The seed may change N and M by up to this much each, within the subtask
    #[arg(long, value_name = "BY", default_value_t = 0, requires = "like", value_parser = clap::value_parser!(u8).range(..=20))]
    pub vary_size: u8,
    /// Every row, column, side and corner that matters to the template's answer must still matter
    #[arg(long, requires = "start", conflicts_with = "vary_size")]
    pub keep_coverage: bool,
}

impl Options {
    /// Asks for any board of the subtask.
    pub fn seeded(seed: u64) -> Options {
        Options {
            seed,
            ..Options::default()
        }
    }

    /// Lists the mutants that `--defeats` names.
    pub fn targets(&self) -> impl Iterator<Item = &'static Mutant> {
        self.defeats
            .iter()
            .map(|&index| &mutants::with_extras()[index])
    }

    /// Returns the profile that `--chains` and `--loops` give, if either is present.
    pub fn profile(&self) -> Option<Profile> {
        self.chains.as_ref().or(self.loops.as_ref())?;
        let sizes = |sizes: &Option<Sizes>| sizes.clone().unwrap_or_default();
        Some(Profile::new(sizes(&self.chains), sizes(&self.loops)))
    }
}

fn parse_template(text: &str) -> Result<Board, String> {
    text.parse::<Colouring>()?.board()
}

fn parse_ends(text: &str) -> Result<[Side; 2], String> {
    let side = |letter| {
        Side::ALL
            .into_iter()
            .find(|side| side.name().starts_with(letter))
    };
    let sides: Option<Vec<Side>> = text.chars().map(side).collect();
    sides
        .and_then(|sides| sides.try_into().ok())
        .ok_or("expected two of the letters t, r, b, l".into())
}
