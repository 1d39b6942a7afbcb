//! The board construction that the five generators share.
//!
//! All randomness comes from ChaCha8 and all arithmetic is on integers, so a seed gives the same
//! board on every platform. Effort is counted in steps and never in time, for the same reason.

mod canvas;
mod layout;
mod shapes;
mod sprouts;

pub use self::layout::{Effort, Request};
pub use self::shapes::{Shape, random_profile};

use crate::game::{Board, Conditions, Grid, Profile, Side, Survey, parse_sizes};
use anyhow::{Result, anyhow, bail};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

pub type Rng = rand_chacha::ChaCha8Rng;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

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
    /// Keep the loops off the border
    #[arg(long, requires = "loops", conflicts_with_all = ["chains", "shape"])]
    pub inside: bool,
    /// Where the longest loop comes among the loops, reading the file from the top
    #[arg(long, value_enum, value_name = "PLACE", requires = "loops")]
    pub longest_loop: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Place {
    First,
    Last,
}

impl Place {
    fn has_longest_loop(self, board: &Board) -> bool {
        let sizes: Vec<usize> = board.components().iter().filter(|c| c.is_loop()).map(|c| c.boxes.len()).collect();
        sizes.iter().max() == if self == Place::First { sizes.first() } else { sizes.last() }
    }
}

fn parse_ends(text: &str) -> Result<[Side; 2], String> {
    let side = |letter| Side::ALL.into_iter().find(|side| side.name().starts_with(letter));
    let sides: Option<Vec<Side>> = text.chars().map(side).collect();
    sides.and_then(|sides| sides.try_into().ok()).ok_or("expected two of the letters t, r, b, l".into())
}

/// Every size of board that the conditions allow.
pub fn grids(conditions: &Conditions) -> Vec<Grid> {
    // Keeps the list finite when the limits leave a side open.
    const LONGEST_SIDE: usize = 250;
    let sides = |fact| conditions.range(fact).0.max(2)..=conditions.range(fact).1.min(LONGEST_SIDE);
    let all = sides("n").flat_map(|rows| sides("m").map(move |cols| Grid { rows, cols }));
    all.filter(|grid| conditions.allows("area", grid.boxes())).collect()
}

pub fn generate(options: &Options, conditions: &Conditions) -> Result<Board> {
    let mut grids = grids(conditions);
    grids.retain(|grid| options.rows.is_none_or(|n| n == grid.rows) && options.cols.is_none_or(|m| m == grid.cols));
    if grids.is_empty() {
        let [n, m, area] = ["n", "m", "area"].map(|fact| conditions.describe(fact));
        let area = if conditions.range("area") == (0, usize::MAX) { String::new() } else { format!(", N * M {area}") };
        bail!("this subtask has no board of that size: N is {n}, M {m}{area}");
    }
    let rng = &mut rng(options.seed);
    if options.chains.is_none() && options.loops.is_none() {
        return shapes::board(options.shape, &grids, conditions, rng);
    }

    let profile = Profile::new(options.chains.clone().unwrap_or_default(), options.loops.clone().unwrap_or_default());
    if !conditions.allows("components", profile.count()) {
        bail!("this subtask needs {} component(s), not {}", conditions.describe("components"), profile.count());
    }
    // Where the size is open, choose one that leaves slack, or else the largest.
    let roomy =
        |grid: &&Grid| 2 * profile.boxes() <= grid.boxes() && 2 * profile.chains().len() <= grid.rows + grid.cols;
    let roomy: Vec<&Grid> = grids.iter().filter(roomy).collect();
    let largest = grids.iter().max_by_key(|grid| (grid.boxes(), rng.random::<u32>()));
    let grid = *roomy.choose(rng).copied().or(largest).expect("checked above");
    let frame = if options.inside { 2 } else { 0 };
    let request =
        Request { grid: Grid { rows: grid.rows - frame, cols: grid.cols - frame }, profile, ends: options.ends };
    let mut layouts = std::iter::repeat_with(|| request.lay_out(rng)).take(200);
    let wanted = |board: &Board| options.longest_loop.is_none_or(|place| place.has_longest_loop(board));
    let board =
        layouts.find(|layout| layout.as_ref().map_or(true, wanted)).unwrap_or(Err("the longest loop never came there"));
    let board = board
        .map_err(|reason| anyhow!("cannot lay out {} on {} x {}: {reason}", request.profile, grid.rows, grid.cols))?;
    let board = if options.inside { framed(&board) } else { board };
    conditions.check(&board).map_err(|reason| anyhow!("that profile is outside this subtask: {reason}"))?;
    Ok(board)
}

/// On a small grid if that is easy, since people will read the board.
pub fn lay_out(profile: &Profile, conditions: &Conditions) -> Option<Survey> {
    let mut grids = grids(conditions);
    grids.retain(|&grid| profile.obstacle(grid).is_none());
    grids.sort_by_key(|grid| (grid.rows + grid.cols, grid.rows.abs_diff(grid.cols)));
    let roomy = grids.iter().find(|grid| 2 * grid.boxes() >= 3 * profile.boxes());
    let attempt = |&grid| Request { grid, profile: profile.clone(), ends: None }.attempt(Effort::QUICK, &mut rng(0));
    let mut boards = grids.first().into_iter().chain(roomy).chain(grids.last()).filter_map(attempt);
    boards.find(|board| conditions.check(board).is_ok()).map(Survey::new)
}

/// A board of loops, with a line of finished boxes added on each side.
fn framed(board: &Board) -> Board {
    let inner = board.grid();
    let grid = Grid { rows: inner.rows + 2, cols: inner.cols + 2 };
    let mut missing = vec![false; grid.edges()];
    for at in 0..inner.boxes() {
        let moved = (at / inner.cols + 1) * grid.cols + at % inner.cols + 1;
        board.gaps(at).for_each(|side| missing[grid.edge(moved, side)] = true);
    }
    Board::new(grid, missing).expect("a loop has no missing edge on the border")
}

#[cfg(test)]
mod tests;
