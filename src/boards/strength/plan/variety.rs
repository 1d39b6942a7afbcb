//! Lets the seed change the chosen tests' sizes and profiles, as far as no requirement is lost.

use super::Test;
use super::bits::Bits;
use super::cover::{Cover, Feats};
use super::goals::{Duty, Goals, caught_by};
use super::neighbours::{Appraiser, neighbour};
use super::recipe::clash;
use dots_and_boxes::game::{Position, Profile, mutants, value};
use dots_and_boxes::generators::{Effort, Options, Request, Rng, rng, variants};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// How many other profiles a test may get: on the smallest boards, where few tests can vary at all,
/// and on the others.
const OTHER_PROFILES: [usize; 2] = [11, 3];
const LENGTHS: [u16; 6] = [40, 24, 12, 6, 4, 2];
const SIZES: [u8; 2] = [2, 1];

pub struct Variety<'a> {
    pub goals: &'a Goals<'a>,
    pub cover: &'a mut Cover,
    pub tests: &'a mut [Test],
    pub given: &'a [Request],
}

impl Variety<'_> {
    pub fn add(&mut self) {
        let rng = &mut rng(4);
        let mut shortlists = Vec::new();
        for index in 0..self.tests.len() {
            self.vary_size(index);
            let has_lengths = self.vary_length(index);
            let others = if has_lengths {
                Vec::new()
            } else {
                self.shortlist(index, rng)
            };
            shortlists.push(others.into_iter());
        }
        // In turns, so that the first tests do not take all the profiles that there are.
        for round in 0..OTHER_PROFILES[0] {
            for (index, others) in shortlists.iter_mut().enumerate() {
                let is_tiny = self.tests[index].model.request.grid.boxes() <= 12;
                if is_tiny || round < OTHER_PROFILES[1] {
                    others.any(|other| self.try_flags(index, |it| it.or.push(other.clone())));
                }
            }
        }
    }

    fn vary_size(&mut self, index: usize) {
        let test = &self.tests[index];
        let Request { grid, profile, .. } = &test.model.request;
        let is_needed = test.recipe.options.keep_coverage
            || self.goals.is_extreme(*grid) && profile.count() <= 2;
        let has_room = |&by: &u8| {
            let least = |side: usize| side.saturating_sub(by.into());
            grid.boxes() > 12 && 6 * profile.boxes() <= 7 * least(grid.rows) * least(grid.cols)
        };
        for by in SIZES.into_iter().filter(has_room).collect::<Vec<_>>() {
            if is_needed || self.try_flags(index, |options| options.vary_size = by) {
                break;
            }
        }
    }

    fn vary_length(&mut self, index: usize) -> bool {
        let Request { grid, profile, .. } = &self.tests[index].model.request;
        let longest = profile.components().max().map_or(0, |(size, _)| size);
        let is_worth_it = profile.count() <= 2 && grid.boxes() > 12;
        let fits = |&cut: &u16| is_worth_it && 4 * i32::from(cut) <= longest;
        let mut cuts = LENGTHS.into_iter().filter(fits);
        cuts.any(|cut| self.try_flags(index, |options| options.vary_length = cut))
    }

    /// Profiles that might stand in for the test's own, the best first.
    fn shortlist(&mut self, index: usize, rng: &mut Rng) -> Vec<Profile> {
        let test = &self.tests[index];
        let Request { grid, profile, .. } = &test.model.request;
        self.cover.remove(&test.feats);
        let appraiser = Appraiser::new(&self.cover.prices(test.feats.kind, false).0, rng);
        self.cover.add(&test.feats);
        let subtasks = self.goals.subtasks(*grid, profile);
        let fits = |it: &Profile| {
            it.obstacle(*grid).is_none() && self.goals.subtasks(*grid, it) == subtasks
        };

        let (mut near, mut from) = (BTreeSet::new(), profile.clone());
        for step in 0..(100_000 / grid.boxes()).min(3000) {
            // The smallest boards have so few profiles that it pays to roam through all.
            let is_back = step % 4 == 0 && grid.boxes() > 12;
            let next = neighbour(if is_back { profile } else { &from }, rng);
            if fits(&next) && next != *profile {
                near.insert(next.clone());
                from = next;
            }
        }
        let mut near: Vec<Profile> = near.into_iter().collect();
        near.sort_by_cached_key(|it| Reverse(appraiser.worth(it)));
        near.truncate(if grid.boxes() <= 12 { 400 } else { 8 });
        near
    }

    /// Keeps the change if it loses nothing that is required, and can be laid out.
    fn try_flags(&mut self, index: usize, change: impl FnOnce(&mut Options)) -> bool {
        let test = &self.tests[index];
        let Request { grid, profile, .. } = &test.model.request;
        let mut options = test.recipe.options.clone();
        change(&mut options);
        let conditions = &self.goals.rules.subtasks[test.recipe.subtask];
        let mut added = variants(&options, *grid, profile);
        added.retain(|it| {
            let fits = it.profile.obstacle(it.grid).is_none();
            fits && conditions.admit(&it.profile.facts(it.grid)) && !test.variants.contains(it)
        });

        let subtasks = self.goals.subtasks(*grid, profile);
        let is_alike = |it: &Request| self.goals.subtasks(it.grid, &it.profile) == subtasks;
        let is_new = |it: &Request| is_alike(it) && !self.is_taken(index, it);
        if added.is_empty() || test.model.is_nested || !added.iter().all(is_new) {
            return false;
        }
        let feats = self.sure_feats(&test.feats, &added);
        let is_lost =
            |&goal: &usize| self.cover.times(goal) == 1 && !self.cover.meets(&feats, goal);
        if self.cover.required(&test.feats).iter().any(is_lost) || !self.can_serve(test, &options) {
            return false;
        }
        let test = &mut self.tests[index];
        self.cover.remove(&test.feats);
        self.cover.add(&feats);
        (test.feats, test.recipe.options) = (feats, options);
        test.variants.extend(added);
        true
    }

    /// Whether the profile that came last gives a board that defeats the test's mutants.
    fn can_serve(&self, test: &Test, options: &Options) -> bool {
        let Some(profile) = options.or.last() else {
            return true;
        };
        let all = variants(
            options,
            test.model.request.grid,
            &test.model.request.profile,
        );
        let request = all
            .iter()
            .find(|it| it.profile == *profile && it.grid == test.model.request.grid)
            .expect("it is a variant");
        let layouts = (0..(400 / request.grid.boxes() as u64).max(2))
            .map_while(|seed| request.attempt(Effort::for_grid(request.grid), &mut rng(seed)));
        layouts.map(Position::new).any(|position| {
            options
                .defeats
                .iter()
                .all(|&it| mutants::all()[it].fails_on(&position))
        })
    }

    /// Whether another test might give this board. On the smallest boards, where a table of answers
    /// is so nearly complete, also whether it might give the table an entry for it.
    fn is_taken(&self, index: usize, request: &Request) -> bool {
        let entry = |it: &Request| {
            let (chains, loops) = (it.profile.chains(), it.profile.loops());
            (
                it.grid,
                it.profile.boxes() + chains.len(),
                value(chains, loops),
            )
        };
        let is_tiny = request.grid.boxes() <= 12;
        let is_alike = |other: &Request| {
            let same_entry = || other.grid == request.grid && entry(other) == entry(request);
            clash(other, request) || is_tiny && (other.profile == request.profile || same_entry())
        };
        let others = self
            .tests
            .iter()
            .enumerate()
            .filter(|&(other, _)| other != index);
        let mut taken = others
            .flat_map(|(_, test)| &test.variants)
            .chain(self.given);
        taken.any(is_alike)
    }

    /// Of `feats`, what every one of these variants does too. What depends on the layout is left
    /// as it is, since it is made sure of in another way.
    fn sure_feats(&self, feats: &Feats, variants: &[Request]) -> Feats {
        let mut sure = feats.clone();
        for same in variants.chunk_by(|a, b| a.profile == b.profile) {
            let by_profile = caught_by(&same[0].profile);
            for Request { grid, profile, .. } in same {
                let merit = self.goals.sure_merit(*grid, profile, &by_profile);
                let stays =
                    |index, it: &mutants::Mutant| it.needs_layout() || merit.catches.has(index);
                sure.catches = Bits::of(|index, it| sure.catches.has(index) && stays(index, it));
                let is_part = |duty: usize| matches!(self.goals.duties[duty], Duty::Part(..));
                sure.duties
                    .retain(|&duty| is_part(duty) || merit.duties.contains(&duty));
            }
        }
        sure
    }
}
