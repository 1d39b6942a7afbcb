//! Generator commands, and the pool of them that the search chooses from.

use crate::boards::strength::pools::{all_profiles, largest_grid, random_profiles};
use dots_and_boxes::game::{Conditions, Grid, Position, Profile, Rules, Side, mutants};
use dots_and_boxes::generators::{Options, Request, Shape, generate, grids, rng};
use rand::RngExt;
use rand::seq::IndexedRandom;
use std::collections::HashSet;

/// A generator's command, but for the seed.
#[derive(Clone)]
pub struct Recipe {
    /// The index of the generator's subtask.
    pub subtask: usize,
    pub options: Options,
}

impl Recipe {
    pub(super) fn position(&self, rules: &Rules, seed: u64) -> Option<Position> {
        generate(
            &Options {
                seed,
                ..self.options.clone()
            },
            &rules.subtasks[self.subtask],
        )
        .ok()
        .map(Position::new)
    }

    /// `None` unless it fixes the size and the profile.
    pub(super) fn request(&self) -> Option<Request> {
        let Options {
            rows,
            cols,
            chains,
            loops,
            ends,
            shape: None,
            ..
        } = self.options.clone()
        else {
            return None;
        };
        let profile = Profile::new(chains.unwrap_or_default(), loops.unwrap_or_default());
        Some(Request {
            grid: Grid {
                rows: rows?,
                cols: cols?,
            },
            profile,
            ends,
        })
    }

    /// The flags, for a recipe that the search made.
    pub fn flags(&self) -> String {
        let Options {
            rows,
            cols,
            ends,
            defeats,
            ..
        } = &self.options;
        let what = self
            .request()
            .map_or("--shape nested".into(), |request| request.profile.flags());
        let mut flags = format!(
            "-n {} -m {} {what}",
            rows.unwrap_or_default(),
            cols.unwrap_or_default()
        );
        flags.extend(ends.map(|[a, b]| format!(" --ends {}{}", &a.name()[..1], &b.name()[..1])));
        for &mutant in defeats {
            flags += &format!(
                " --defeats {}",
                shlex::try_quote(&mutants::all()[mutant].name).expect("names are text")
            );
        }
        flags
    }
}

/// Whether two requests might give the same board, which would fail a build.
pub fn clash(a: &Request, b: &Request) -> bool {
    let apart = a.profile.chains().len() == 1
        && a.ends
            .zip(b.ends)
            .is_some_and(|(a, b)| a != b && a != [b[1], b[0]]);
    a.grid == b.grid && a.profile == b.profile && !apart
}

/// `random` is the number of random profiles for each subtask.
pub fn all(rules: &Rules, random: usize) -> Vec<Recipe> {
    let mut recipes = Vec::new();
    for (subtask, conditions) in rules.subtasks.iter().enumerate() {
        let Some(largest) = largest_grid(conditions) else {
            continue;
        };
        let sized = |grid: Grid| Options {
            rows: Some(grid.rows),
            cols: Some(grid.cols),
            ..Options::default()
        };
        for Request {
            grid,
            profile,
            ends,
        } in requests(largest, conditions, random)
        {
            let (chains, loops) = (Some(profile.chains().into()), Some(profile.loops().into()));
            recipes.push(Recipe {
                subtask,
                options: Options {
                    chains,
                    loops,
                    ends,
                    ..sized(grid)
                },
            });
        }
        recipes.push(Recipe {
            subtask,
            options: Options {
                shape: Some(Shape::Nested),
                ..sized(largest)
            },
        });
    }
    recipes
}

fn requests(largest: Grid, conditions: &Conditions, random: usize) -> Vec<Request> {
    let (rng, all_grids) = (&mut rng(2), grids(conditions));
    let most = conditions.range("components").1;
    let (few, tiny) = (most <= 2, all_grids.len() <= 4);
    let mut profiles = all_profiles(largest, most, if few { 24 } else { 22 });
    profiles.extend(random_profiles(
        largest,
        conditions,
        if few { random / 8 } else { random },
    ));
    if few {
        // A full board leaves little to chance, and two equal sizes make a close game.
        let nearly_full = |profile: &Profile| {
            let sizes = || profile.chains().iter().chain(profile.loops());
            let lopsided = sizes().any(|&size| size <= 4 || 2 * size as usize == profile.boxes());
            lopsided
                && all_grids.iter().any(|grid| {
                    grid.rows == grid.cols && grid.boxes().abs_diff(profile.boxes()) <= 1
                })
        };
        profiles.extend(
            all_profiles(largest, most, largest.boxes())
                .into_iter()
                .filter(nearly_full),
        );
    }
    profiles
        .retain(|profile| profile.count() > 0 && conditions.allows("components", profile.count()));

    let mut requests = Vec::new();
    for profile in profiles {
        let mut fitting: Vec<Grid> = all_grids
            .iter()
            .copied()
            .filter(|&grid| profile.obstacle(grid).is_none())
            .collect();
        fitting.sort_by_key(|grid| (grid.rows.max(grid.cols), grid.boxes()));
        let snug = &fitting[..fitting.len().min(if few { 5 } else { 40 })];
        let small = profile.boxes() <= 12 && (few || tiny);
        let chosen: Vec<Grid> = if small {
            snug.into()
        } else {
            snug.choose(rng).copied().into_iter().collect()
        };
        for grid in chosen {
            requests.push(Request {
                grid,
                profile: profile.clone(),
                ends: None,
            });
            for (a, b) in (0..4)
                .flat_map(|a| (a..4).map(move |b| (a, b)))
                .filter(|_| few && !profile.chains().is_empty())
            {
                if small || rng.random_ratio(1, 8) {
                    requests.push(Request {
                        grid,
                        profile: profile.clone(),
                        ends: Some([Side::ALL[a], Side::ALL[b]]),
                    });
                }
            }
        }
    }
    let mut seen = HashSet::new();
    requests.retain(|request| seen.insert(request.clone()));
    requests
}
