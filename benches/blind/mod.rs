//! Measures sets of tests against whole C++ solvers that they were not chosen for.
//!
//! A (solver, subtask) pair is catchable if the solver fails on a measured test of that subtask, or
//! on a board of that subtask's pool. A solver wrongly scores 100 if it passes every test of a set,
//! although it is known to fail on some board.

mod pool;
mod solver;

use self::pool::Pool;
use self::solver::Solver;
use crate::support::unzip;
use dots_and_boxes::game::{Conditions, Position, Rules};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

/// Compiled solvers, pools and witnesses stay here from one run to the next.
const CACHE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/blind");

pub struct TestSet {
    name: String,
    tests: Vec<Position>,
}

impl TestSet {
    /// Reads the `.in` files of a folder or a zip.
    pub fn read(name: &str, path: &Path) -> TestSet {
        let inputs = read_files(path, ".in").into_values();
        TestSet {
            name: name.into(),
            tests: inputs
                .map(|text| Position::new(text.parse().unwrap()))
                .collect(),
        }
    }
}

/// What is known of one solver.
struct Outcome<'a> {
    solver: &'a Solver,
    /// For each set and each subtask, this says whether some test fails the solver.
    caught: Vec<Vec<bool>>,
    /// For each subtask, this is a board on which the solver fails, if one is known.
    witnesses: Vec<Option<Position>>,
}

/// Prints which solvers score 100 on each set. Unless `scores_only` is set, it then searches for
/// the catchable pairs, which takes much longer, and prints how many each set catches.
pub fn measure(sources: &Path, sets: &[TestSet], scores_only: bool) {
    fs::create_dir_all(CACHE).unwrap();
    let rules = rules();
    let solvers = Solver::compile_all(read_files(sources, ".cpp"));
    let each = solvers.par_iter().with_max_len(1);
    let mut outcomes: Vec<Outcome> = each
        .map(|solver| Outcome::on_tests(solver, sets, &rules))
        .collect();

    let pools = pool::all(&rules);
    let search = |outcome: &mut Outcome| outcome.search_pools(&pools, &rules);
    let each = outcomes.par_iter_mut().with_max_len(1);
    each.filter(|outcome| !outcome.is_wrong()).for_each(search);
    print_scores(sets, &outcomes);
    if !scores_only {
        outcomes.par_iter_mut().with_max_len(1).for_each(search);
        let sizes: Vec<usize> = pools.iter().map(|pool| pool.boards.len()).collect();
        println!("boards in the pool of each subtask: {sizes:?}");
        print_pairs(sets, &outcomes);
    }
}

impl<'a> Outcome<'a> {
    fn on_tests(solver: &'a Solver, sets: &[TestSet], rules: &Rules) -> Outcome<'a> {
        let mut witnesses = vec![None; rules.subtasks.len()];
        // A test that fails the solver on one seed is likely to on the next, so it is run first.
        let mut failed_before = Vec::new();
        let caught_by = |set: &TestSet| {
            let mut caught = vec![false; rules.subtasks.len()];
            let mut order: Vec<usize> = (0..set.tests.len()).collect();
            order.sort_by_key(|index| !failed_before.contains(index));
            for index in order {
                let test = &set.tests[index];
                let mut subtasks = subtask_indices(rules, test);
                subtasks.retain(|&subtask| !caught[subtask]);
                if !subtasks.is_empty() && solver.fails_on(test) {
                    failed_before.push(index);
                    for subtask in subtasks {
                        caught[subtask] = true;
                        witnesses[subtask] = Some(test.clone());
                    }
                }
            }
            caught
        };
        let caught = sets.iter().map(caught_by).collect();
        Outcome {
            solver,
            caught,
            witnesses,
        }
    }

    fn search_pools(&mut self, pools: &[Pool], rules: &Rules) {
        for (subtask, pool) in pools.iter().enumerate() {
            if self.witnesses[subtask].is_none()
                && let Some(witness) = self.solver.witness(pool)
            {
                for subtask in subtask_indices(rules, &witness) {
                    self.witnesses[subtask].get_or_insert(witness.clone());
                }
            }
        }
    }

    fn is_wrong(&self) -> bool {
        self.witnesses.iter().any(Option::is_some)
    }

    fn print(&self, prefix: &str, witness: Option<&Position>) {
        println!("  {prefix}{}: {}", self.solver.name, self.solver.mistake);
        if let Some(Position { board, profile, .. }) = witness {
            let grid = board.grid();
            println!("      fails on {} x {}, {profile}", grid.rows, grid.cols);
        }
    }
}

fn print_scores(sets: &[TestSet], outcomes: &[Outcome]) {
    let (wrong, others): (Vec<&Outcome>, Vec<_>) =
        outcomes.iter().partition(|outcome| outcome.is_wrong());
    println!(
        "{} of {} solvers are seen to fail",
        wrong.len(),
        outcomes.len()
    );
    for outcome in others {
        outcome.print("never seen to fail: ", None);
    }
    for (index, set) in sets.iter().enumerate() {
        let mut unharmed = wrong.clone();
        unharmed.retain(|outcome| !outcome.caught[index].contains(&true));
        let pairs = outcomes.iter().flat_map(|outcome| &outcome.caught[index]);
        let (name, caught) = (&set.name, pairs.filter(|&&caught| caught).count());
        println!(
            "{name}: {} wrongly score 100, and {caught} pairs are caught",
            unharmed.len()
        );
        for outcome in unharmed {
            outcome.print("", outcome.witnesses.iter().flatten().next());
        }
    }
}

fn print_pairs(sets: &[TestSet], outcomes: &[Outcome]) {
    let mut catchable = Vec::new();
    for outcome in outcomes {
        for (subtask, witness) in outcome.witnesses.iter().enumerate() {
            catchable.extend(witness.as_ref().map(|witness| (outcome, subtask, witness)));
        }
    }
    for (index, set) in sets.iter().enumerate() {
        let mut missed = catchable.clone();
        missed.retain(|&(outcome, subtask, _)| !outcome.caught[index][subtask]);
        let (caught, all) = (catchable.len() - missed.len(), catchable.len());
        let percent = 100.0 * caught as f64 / all as f64;
        println!("{}: {caught} of {all} pairs ({percent:.1}%)", set.name);
        for (outcome, subtask, witness) in missed {
            outcome.print(
                &format!("missed in subtask {}, ", subtask + 1),
                Some(witness),
            );
        }
    }
}

fn subtask_indices(rules: &Rules, position: &Position) -> Vec<usize> {
    let ids = rules.subtasks_of(position).into_iter();
    ids.map(|id| id as usize - 1).collect()
}

/// Gives the rules of the statement that the solvers were written for, whatever the manifest says.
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

/// Names the file in the cache for whatever is made from `inputs`.
fn cache_path(inputs: impl Hash) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    inputs.hash(&mut hasher);
    Path::new(CACHE).join(format!("{:016x}", hasher.finish()))
}

/// Reads the files of a folder or a zip whose names have this ending.
fn read_files(path: &Path, ending: &str) -> BTreeMap<String, String> {
    let file = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.unwrap().path();
        let name = path.file_name()?.to_string_lossy().into();
        Some((name, fs::read(path).ok()?))
    };
    let mut files = match fs::read_dir(path) {
        Ok(entries) => entries.filter_map(file).collect(),
        Err(_) => unzip(&fs::read(path).expect("a folder or a zip")),
    };
    files.retain(|name, _| name.ends_with(ending));
    assert!(!files.is_empty(), "no {ending} file in {}", path.display());
    let as_text = |(name, bytes): (String, Vec<u8>)| (name, String::from_utf8_lossy(&bytes).into());
    files.into_iter().map(as_text).collect()
}
