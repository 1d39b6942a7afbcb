//! Makes the boards on which to look for a solver's failures. None of them comes from the test
//! plan.
//!
//! A search has limited time and may see only the start of a pool, so the most varied boards come
//! first.

use super::{cache_path, subtask_indices};
use dots_and_boxes::game::{
    Board, Grid, Position, Profile, Rules, Symmetry, for_each_board, without,
};
use dots_and_boxes::generators::{Effort, Options, Request, Rng, generate, grids, rng};
use dots_and_boxes::mutants::cost::SLOW_SEARCHES;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;
use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

/// The boards of one subtask. The file holds each of them as `ANSWER BOARD;`.
pub struct Pool {
    pub path: PathBuf,
    pub boards: Vec<String>,
}

pub fn all(rules: &Rules) -> Vec<Pool> {
    let path = |index| cache_path((include_str!("pool.rs"), index));
    let paths: Vec<PathBuf> = (0..rules.subtasks.len()).map(path).collect();
    if !paths.iter().all(|path| path.exists()) {
        write(rules, &paths);
    }
    let board = |record: &str| Some(record.split_once(' ')?.1.to_string());
    let read = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap();
        let boards = text.split(';').filter_map(board).collect();
        Pool { path, boards }
    };
    paths.into_iter().map(read).collect()
}

fn write(rules: &Rules, paths: &[PathBuf]) {
    let (mut larger, mut small) = (larger_boards(rules), Vec::new());
    for (rows, cols) in [(3, 3), (3, 4), (4, 3)] {
        for_each_board(Grid { rows, cols }, &mut |board| small.push(board));
    }
    larger.shuffle(&mut rng(0));
    small.shuffle(&mut rng(0));
    // One small board of each profile goes before the larger boards, and the others go last.
    let mut seen = HashSet::new();
    small.sort_by_cached_key(|board| !seen.insert((board.grid(), Profile::of(board))));
    let others = small.split_off(seen.len());

    let mut texts = vec![String::new(); paths.len()];
    let mut add = |board, most_pools| {
        let position = Position::new(board);
        for subtask in subtask_indices(rules, &position)
            .into_iter()
            .take(most_pools)
        {
            texts[subtask] += &format!("{} {};", position.answer, position.board);
        }
    };
    for board in costly_boards(rules).chain(small).chain(larger) {
        add(board, usize::MAX);
    }
    // A witness counts in all of its subtasks, so these many boards need to be in one pool only.
    for board in others {
        add(board, 1);
    }
    for (path, text) in paths.iter().zip(texts) {
        fs::write(path, text).unwrap();
    }
}

/// Makes the costliest boards for the slow searches, and random ones with many different sizes.
fn costly_boards(rules: &Rules) -> impl Iterator<Item = Board> {
    let of_side = move |side| {
        let grid = Grid {
            rows: side,
            cols: side,
        };
        SLOW_SEARCHES.map(|search| search.costliest_board(grid, &rules.limits).unwrap().board)
    };
    let lay_out = |seed| many_sizes(&mut rng(seed)).attempt(Effort::QUICK, &mut rng(seed));
    let random: Vec<Board> = (0..400).into_par_iter().filter_map(lay_out).collect();
    [7, 20].into_iter().flat_map(of_side).chain(random)
}

/// Makes boards of more than 12 boxes. Each also comes turned, mirrored, and cut down to one and to
/// two of its components.
fn larger_boards(rules: &Rules) -> Vec<Board> {
    let mut requests = few_components(rules);
    requests.extend((0..4000).map(|seed| repetitive(seed % 3 == 0, &mut rng(seed))));
    let lay_out =
        |(seed, request): (usize, &Request)| request.attempt(Effort::QUICK, &mut rng(seed as u64));
    let laid_out = requests.par_iter().enumerate().filter_map(lay_out);
    let random = (0..4000).into_par_iter().filter_map(|seed| {
        let subtask = [0, 2, 3, 3, 4][seed as usize % 5];
        generate(&Options::seeded(seed), &rules.subtasks[subtask]).ok()
    });
    let originals: Vec<Board> = laid_out.chain(random).collect();

    let (rng, mut boards) = (&mut rng(1), Vec::new());
    for board in originals {
        let mut components = board.components();
        components.shuffle(rng);
        let keeping = |count| without(&board, components.iter().skip(count));
        let turned = |bits| Symmetry::numbered(bits).apply(&board);
        boards.extend([keeping(1), keeping(2), turned(3), turned(5), turned(0)]);
    }
    let mut seen = HashSet::new();
    boards.retain(|board| board.grid().boxes() > 12 && seen.insert(board.clone()));
    boards
}

/// Lists every component of up to this many boxes, as its size and whether it is a loop.
fn kinds(boxes: i32) -> impl Iterator<Item = (i32, bool)> + Clone {
    let loops = (4..=boxes).step_by(2).map(|size| (size, true));
    (1..=boxes).map(|size| (size, false)).chain(loops)
}

/// Asks for every single component, and every two with up to 49 boxes. On every grid it also asks
/// for the smallest components, and for those that fill the grid or nearly.
fn few_components(rules: &Rules) -> Vec<Request> {
    let (rng, grids) = (&mut rng(2), grids(&rules.limits));
    let request = |grid, components: &[(i32, bool)]| {
        let mut profile = Profile::default();
        for &(size, is_loop) in components {
            profile.add(size, is_loop);
        }
        let ends = None;
        Request {
            grid,
            profile,
            ends,
        }
    };
    let pairs = kinds(49).flat_map(|a| kinds(49 - a.0).map(move |b| vec![a, b]));
    let pairs = pairs.filter(|pair| pair[0] <= pair[1]);
    let mut requests = Vec::new();
    for components in kinds(400).map(|only| vec![only]).chain(pairs) {
        let boxes: i32 = components.iter().map(|(size, _)| size).sum();
        let mut roomy = grids.clone();
        roomy.retain(|grid| grid.boxes() >= boxes as usize);
        requests.push(request(*roomy.choose(rng).unwrap(), &components));
    }
    for grid in grids {
        let is_extreme = [grid.rows, grid.cols]
            .iter()
            .all(|side| [3, 7, 19, 20].contains(side));
        let boxes = grid.boxes() as i32;
        for _ in 0..if is_extreme { 10 } else { 1 } {
            let anything = (rng.random_range(1..boxes), false);
            for first in kinds(4).chain([anything]) {
                let is_loop = rng.random();
                let rest = (boxes - first.0 - rng.random_range(0..2)) & !i32::from(is_loop);
                requests.push(request(grid, &[first]));
                requests.push(request(grid, &[first, (rest.max(1), is_loop)]));
            }
            requests.push(request(grid, &[(boxes, false)]));
            requests.push(request(grid, &[(boxes & !1, true)]));
        }
    }
    requests
}

/// Draws many copies of a few small components, often with a long one that pays for control.
fn repetitive(is_large: bool, rng: &mut Rng) -> Request {
    let side = if is_large { 20 } else { 7 };
    let grid = Grid {
        rows: side,
        cols: side,
    };
    let mut profile = Profile::default();
    for _ in 0..rng.random_range(2..=6) {
        let room = (grid.boxes() - profile.boxes()) as i32;
        let long = rng.random_range(1..=room.max(1));
        let size = *[1, 2, 3, 3, 4, 4, 4, 5, 6, 6, 8, long].choose(rng).unwrap();
        let is_loop = size >= 4 && size % 2 == 0 && rng.random_ratio(3, 4);
        let most = if is_loop {
            room
        } else {
            room.min(3 * side as i32)
        } / size;
        for _ in 0..rng.random_range(1..=most.max(1)) {
            let mut more = profile.clone();
            more.add(size, is_loop);
            if more.obstacle(grid).is_none() {
                profile = more;
            }
        }
    }
    let ends = None;
    Request {
        grid,
        profile,
        ends,
    }
}

/// Draws a large board with many different sizes, and enough 4-loops to keep the game close.
fn many_sizes(rng: &mut Rng) -> Request {
    let mut profile = Profile::default();
    for (size, is_loop) in kinds(rng.random_range(7..=12)) {
        let most = if size <= 6 { 4 } else { 1 };
        (0..rng.random_range(1..=most)).for_each(|_| profile.add(size, is_loop));
    }
    // Keeping control costs 4 in a chain and 8 in a loop, so a 4-loop cancels four spare boxes.
    let spare = profile
        .boxes()
        .saturating_sub(4 * profile.chains().len() + 8 * profile.loops().len());
    (0..spare / 4 + rng.random_range(1..12)).for_each(|_| profile.add(4, true));
    let grid = Grid { rows: 20, cols: 20 };
    Request {
        grid,
        profile,
        ends: None,
    }
}
