//! Random boards of a kind that `--shape` names. These serve when no profile is requested.

use super::canvas::Canvas;
use super::initial_paths;
use super::{Effort, Request, Rng};
use crate::game::{Board, Conditions, Grid, Position, Profile, Side, dots, without};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Shape {
    /// Chains and loops of many sizes
    Mixed,
    /// Small chains and loops, so that control is hardly worth its price
    Close,
    /// A few long, winding components
    Winding,
    /// No loops
    Chains,
    /// No chains
    Loops,
    /// Only 1- and 2-chains
    Short,
    /// Loops inside loops
    Nested,
    /// Random dots toggled, with no aim
    Plain,
    /// Every edge drawn
    Finished,
}

/// Draws a board of the shape, or of a random shape if none is given, on one of the grids.
pub fn board(
    shape: Option<Shape>,
    grids: &[Grid],
    conditions: &Conditions,
    rng: &mut Rng,
) -> Result<Board, String> {
    use Shape::*;
    for _ in 0..100 {
        let grid = *grids.choose(rng).expect("at least one size");
        let any = [
            Mixed, Mixed, Close, Close, Winding, Winding, Chains, Loops, Nested, Plain,
        ];
        let board = match shape.unwrap_or(any[rng.random_range(0..any.len())]) {
            Nested => nested(grid, conditions, rng),
            Plain => Some(plain(grid, conditions, rng)),
            shape => {
                let profile = random_profile(shape, grid, conditions, rng);
                Request {
                    grid,
                    profile,
                    ends: None,
                }
                .attempt(Effort::QUICK, rng)
            }
        };
        if let Some(board) = board.filter(|board| conditions.check(board).is_ok()) {
            return Ok(board);
        }
    }
    Err("found no board of that shape and size in this subtask".into())
}

/// Draws a profile with no counting obstacle on `grid`. It has as many components as the conditions
/// ask for, if there is room.
pub fn random_profile(shape: Shape, grid: Grid, conditions: &Conditions, rng: &mut Rng) -> Profile {
    let (least, most) = conditions.range("components");
    let area = grid.boxes() as i32;
    let room = rng.random_range(area / 4..=area * 19 / 20).max(8.min(area));
    let count = match shape {
        Shape::Finished => 0,
        Shape::Winding => rng.random_range(1..=6).max(least).min(most),
        _ => most.min(grid.boxes()),
    };
    let loops_in_eight = match shape {
        Shape::Chains | Shape::Short => 0,
        Shape::Loops => 8,
        _ => rng.random_range(1..8),
    };
    let (shortest, longest) = match shape {
        Shape::Short => (1, 2),
        Shape::Close => (
            [1, 2, 3, 3][rng.random_range(0..4)],
            rng.random_range(3..=6),
        ),
        Shape::Winding => {
            let share = room / count.clamp(1, grid.boxes()) as i32;
            (1 + share / 4, 1 + share)
        }
        _ => (
            rng.random_range(1..=3),
            (room >> rng.random_range(0..5)).max(6),
        ),
    };

    let (mut profile, mut misses) = (Profile::default(), 0);
    while profile.count() < count && misses < 8 {
        let is_loop = rng.random_ratio(loops_in_eight, 8);
        let size = match (is_loop, shape) {
            (false, _) => rng.random_range(shortest..=longest),
            (true, Shape::Close) => 2 * rng.random_range(2..longest),
            (true, _) => (rng.random_range(shortest..=longest) & !1).max(4),
        };
        let mut more = profile.clone();
        more.add(size, is_loop);
        // A chain takes two or three boxes of the border, which is hard to fill to the last.
        let border: i32 = more
            .chains()
            .iter()
            .map(|&size| size.min(2 + size % 2))
            .sum();
        let crowded = shape != Shape::Short && border as usize > 3 * (grid.rows + grid.cols) / 2;
        if !crowded
            && more.obstacle(grid).is_none()
            && (more.boxes() as i32 <= room || more.count() <= least)
        {
            profile = more;
        } else {
            misses += 1;
        }
    }
    profile
}

/// Draws concentric rings and then reshapes them.
fn nested(grid: Grid, conditions: &Conditions, rng: &mut Rng) -> Option<Board> {
    let dots = dots(grid);
    let mut canvas = Canvas::new(grid, &dots);
    let (mut top, mut bottom, mut left, mut right) = (0, grid.rows, 0, grid.cols);
    let mut rings = 0;
    while rings < conditions.range("components").1 {
        let mut gap = |span: usize| rng.random_range(0..=span / 7);
        let (height, width) = (bottom - top, right - left);
        (top, bottom, left, right) = (
            top + gap(height),
            bottom - gap(height),
            left + gap(width),
            right - gap(width),
        );
        if bottom < top + 2 || right < left + 2 {
            break;
        }
        let ring =
            initial_paths::ring(&canvas, top * grid.cols + left, bottom - top, right - left)?;
        canvas.plant(&ring, ring.len() as i32, false);
        (top, bottom, left, right) = (top + 1, bottom - 1, left + 1, right - 1);
        rings += 1;
    }
    canvas.shuffle_shapes(rng);
    // The inner loops must change the answer, or a solution that misses them would pass. An 8-loop
    // may not, since it is worth exactly what keeping control of it costs.
    let Position {
        board,
        profile,
        answer,
        ..
    } = Position::new(canvas.board());
    profile
        .loops()
        .last()
        .is_some_and(|outer| answer != -outer)
        .then_some(board)
}

/// Takes a random walk over the legal boards, by toggling dots.
fn plain(grid: Grid, conditions: &Conditions, rng: &mut Rng) -> Board {
    let dots = dots(grid);
    let mut missing = vec![false; grid.edges()];
    for _ in 0..20 * dots.len() {
        let dot = &dots[rng.random_range(0..dots.len())];
        // Skipping some steps keeps the parity of their number from favouring half the boards.
        if rng.random_ratio(1, 8) {
            continue;
        }
        dot.toggle(&mut missing);
        if dot
            .boxes
            .iter()
            .any(|&at| Side::ALL.iter().all(|&side| missing[grid.edge(at, side)]))
        {
            dot.toggle(&mut missing);
        }
    }
    let board = Board::new(grid, missing).expect("no box was left with four missing edges");
    let mut components = board.components();
    components.shuffle(rng);
    without(
        &board,
        components.iter().skip(conditions.range("components").1),
    )
}
