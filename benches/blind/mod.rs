//! The strength of tests against whole C++ solvers that they were not chosen for.
//!
//! A (solver, subtask) pair is catchable if the solver fails on a test of that subtask, or on a
//! board of a pool that owes nothing to the plan.

mod pool;
mod solver;

use self::pool::Pool;
use self::solver::Solver;
use crate::support::unzip;
use dots_and_boxes::game::{Conditions, Position, Rules};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Compiled solvers, pools and witnesses stay here from one run to the next.
const CACHE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/blind");

/// A name, and the bytes of a `tests.zip`.
pub type TestSet = (String, Vec<u8>);

/// For each subtask, whether some test of it fails a solver.
type Caught = Vec<bool>;

pub fn measure(sources: &Path, sets: &[TestSet]) {
    fs::create_dir_all(CACHE).unwrap();
    let rules = rules();
    let solvers = Solver::compile_all(read_sources(sources));
    let pools = pool::all(&rules);
    let catches = |(_, zip): &TestSet| -> Vec<Caught> {
        let tests = boards_of(zip);
        let caught = |solver| caught(solver, &tests, &rules);
        solvers.par_iter().map(caught).collect()
    };
    let by_set: Vec<Vec<Caught>> = sets.iter().map(catches).collect();

    let witnesses = |(index, solver): (usize, &Solver)| -> Vec<Option<String>> {
        let witness = |(subtask, pool): (usize, &Pool)| {
            let by_a_test = by_set.iter().any(|set| set[index][subtask]);
            let other_test = by_a_test.then(|| "a test of another set".into());
            other_test.or_else(|| solver.witness(pool))
        };
        pools.iter().enumerate().map(witness).collect()
    };
    let witnesses: Vec<_> = solvers.par_iter().enumerate().map(witnesses).collect();
    let is_wrong = |row: &&Vec<Option<String>>| row.iter().any(Option::is_some);
    let wrong = witnesses.iter().filter(is_wrong).count();
    let sizes: Vec<usize> = pools.iter().map(|pool| pool.boards.len()).collect();
    println!("{wrong} of {} solvers are seen to fail", solvers.len());
    println!("boards in the pool of each subtask: {sizes:?}");
    for ((name, _), caught) in sets.iter().zip(&by_set) {
        report(name, &solvers, caught, &witnesses);
    }
}

fn report(name: &str, solvers: &[Solver], caught: &[Caught], witnesses: &[Vec<Option<String>>]) {
    let (mut catchable, mut full_marks, mut misses) = (0, 0, Vec::new());
    for ((solver, caught), witnesses) in solvers.iter().zip(caught).zip(witnesses) {
        let is_wrong = witnesses.iter().any(Option::is_some);
        full_marks += usize::from(is_wrong && !caught.contains(&true));
        for ((witness, caught), id) in witnesses.iter().zip(caught).zip(1..) {
            let Some(witness) = witness else { continue };
            catchable += 1;
            if !caught {
                let Solver { name, mistake, .. } = solver;
                misses.push(format!("subtask {id}, {name}: {mistake}\n      {witness}"));
            }
        }
    }
    let caught = catchable - misses.len();
    let percent = 100.0 * caught as f64 / catchable as f64;
    println!("{name}: {caught} of {catchable} pairs ({percent:.1}%); {full_marks} score 100");
    for miss in misses {
        println!("  missed in {miss}");
    }
}

fn caught(solver: &Solver, tests: &[Position], rules: &Rules) -> Caught {
    let mut caught = vec![false; rules.subtasks.len()];
    for test in tests {
        let open = |index: &usize| !caught[*index];
        let indices = rules
            .subtasks_of(test)
            .into_iter()
            .map(|id| id as usize - 1);
        let open: Vec<usize> = indices.filter(open).collect();
        if !open.is_empty() && solver.fails_on(test) {
            open.into_iter().for_each(|index| caught[index] = true);
        }
    }
    caught
}

/// As the solvers' statement gives them, whatever the manifest says.
fn rules() -> Rules {
    let within_limits = |words: &str| {
        let words = format!("n=3..20 m=3..20 {words}");
        Conditions::parse(&words.split_whitespace().collect::<Vec<_>>()).unwrap()
    };
    let subtasks = "components=1;area=..12;components=2;n=..7 m=..7;".split(';');
    Rules {
        limits: within_limits(""),
        subtasks: subtasks.map(within_limits).collect(),
    }
}

fn boards_of(zip: &[u8]) -> Vec<Position> {
    let mut files = unzip(zip);
    files.retain(|name, _| name.ends_with(".in"));
    let board = |bytes| Position::new(String::from_utf8(bytes).unwrap().parse().unwrap());
    files.into_values().map(board).collect()
}

/// The `.cpp` files of a folder or a zip.
fn read_sources(path: &Path) -> BTreeMap<String, Vec<u8>> {
    let file = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.unwrap().path();
        let name = path.file_name()?.to_string_lossy().into();
        Some((name, fs::read(path).ok()?))
    };
    let mut files = match fs::read_dir(path) {
        Ok(entries) => entries.filter_map(file).collect(),
        Err(_) => unzip(&fs::read(path).expect("a folder or a zip of solvers")),
    };
    files.retain(|name, _| name.ends_with(".cpp"));
    assert!(!files.is_empty(), "no .cpp file in {}", path.display());
    files
}
