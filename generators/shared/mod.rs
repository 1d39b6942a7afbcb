//! The board construction that the five generators share.
//!
//! All randomness comes from ChaCha8 and all arithmetic is on integers, so a seed gives the same
//! board on every platform. Effort is counted in steps and never in time, for the same reason.

mod canvas;
mod layout;
mod program;
mod shapes;
mod sprouts;

pub use self::layout::{Effort, Request};
pub use self::program::{print, subtask};
pub use self::shapes::{Shape, random_profile};

use crate::game::{Board, Conditions, Grid, Position, Profile, Side, mutants, parse_sizes};
use clap::{CommandFactory, FromArgMatches};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

pub type Rng = rand_chacha::ChaCha8Rng;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// `--defeats` gives up once the boards that it tried have this many boxes in all: 200 of the largest.
const BOXES_TO_TRY: usize = 80_000;

// The alias keeps clap from reading the list as a repeated flag.
type Sizes = Vec<i32>;

/// Prints a random legal board of one subtask.
#[derive(clap::Parser, Clone, Debug, Default)]
#[command(version)]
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
}

impl Options {
    /// From the command line; `about` heads the help.
    pub fn from_arguments(about: &'static str) -> Options {
        let matches = Options::command().about(about).get_matches();
        Options::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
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

/// Every size of board that the conditions allow.
pub fn grids(conditions: &Conditions) -> Vec<Grid> {
    // Keeps the list finite when the limits leave a side open.
    const LONGEST_SIDE: usize = 250;
    let sides = |fact| conditions.range(fact).0.max(2)..=conditions.range(fact).1.min(LONGEST_SIDE);
    let all = sides("n").flat_map(|rows| sides("m").map(move |cols| Grid { rows, cols }));
    all.filter(|grid| conditions.allows("area", grid.boxes()))
        .collect()
}

pub fn generate(options: &Options, conditions: &Conditions) -> Result<Board, String> {
    let mut grids = grids(conditions);
    grids.retain(|grid| {
        options.rows.is_none_or(|n| n == grid.rows) && options.cols.is_none_or(|m| m == grid.cols)
    });
    if grids.is_empty() {
        let [n, m, area] = ["n", "m", "area"].map(|fact| conditions.describe(fact));
        let area = if conditions.range("area") == (0, usize::MAX) {
            String::new()
        } else {
            format!(", N * M {area}")
        };
        return Err(format!(
            "this subtask has no board of that size: N is {n}, M {m}{area}"
        ));
    }
    let rng = &mut rng(options.seed);
    let targets = || options.defeats.iter().map(|&index| &mutants::all()[index]);
    let mut boxes = 0;
    while boxes < BOXES_TO_TRY {
        let position = Position::new(match (&options.chains, &options.loops) {
            (None, None) => shapes::board(options.shape, &grids, conditions, rng)?,
            _ => with_profile(options, &grids, conditions, rng)?,
        });
        if targets().all(|mutant| mutant.fails_on(&position)) {
            return Ok(position.board);
        }
        boxes += position.board.grid().boxes();
    }
    let names: Vec<&str> = targets().map(|mutant| &*mutant.name).collect();
    Err(format!(
        "found no such board that defeats: {}",
        names.join("; ")
    ))
}

fn with_profile(
    options: &Options,
    grids: &[Grid],
    conditions: &Conditions,
    rng: &mut Rng,
) -> Result<Board, String> {
    let profile = Profile::new(
        options.chains.clone().unwrap_or_default(),
        options.loops.clone().unwrap_or_default(),
    );
    if !conditions.allows("components", profile.count()) {
        return Err(format!(
            "this subtask needs {} component(s), not {}",
            conditions.describe("components"),
            profile.count()
        ));
    }
    // Where the size is open, choose one that leaves slack, or else the largest.
    let roomy = |grid: &&Grid| {
        2 * profile.boxes() <= grid.boxes() && 2 * profile.chains().len() <= grid.rows + grid.cols
    };
    let roomy: Vec<&Grid> = grids.iter().filter(roomy).collect();
    let largest = grids
        .iter()
        .max_by_key(|grid| (grid.boxes(), rng.random::<u32>()));
    let grid = *roomy
        .choose(rng)
        .copied()
        .or(largest)
        .expect("at least one size");
    let request = Request {
        grid,
        profile,
        ends: options.ends,
    };
    let board = request.lay_out(rng).map_err(|reason| {
        format!(
            "cannot lay out {} on {} x {}: {reason}",
            request.profile, grid.rows, grid.cols
        )
    })?;
    conditions
        .check(&board)
        .map_err(|reason| format!("that profile is outside this subtask: {reason}"))?;
    Ok(board)
}

/// On a small grid if that is easy, since people will read the board.
pub fn lay_out(profile: &Profile, conditions: &Conditions) -> Option<Position> {
    let mut grids = grids(conditions);
    grids.retain(|&grid| profile.obstacle(grid).is_none());
    grids.sort_by_key(|grid| (grid.rows + grid.cols, grid.rows.abs_diff(grid.cols)));
    let roomy = grids
        .iter()
        .find(|grid| 2 * grid.boxes() >= 3 * profile.boxes());
    let attempt = |&grid| {
        Request {
            grid,
            profile: profile.clone(),
            ends: None,
        }
        .attempt(Effort::QUICK, &mut rng(0))
    };
    let mut boards = grids
        .first()
        .into_iter()
        .chain(roomy)
        .chain(grids.last())
        .filter_map(attempt);
    boards
        .find(|board| conditions.check(board).is_ok())
        .map(Position::new)
}
