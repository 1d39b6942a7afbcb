//! Lets the seed change the chosen tests' sizes and profiles, as far as little is lost.

use super::Test;
use super::bits::Bits;
use super::candidates::{Candidate, of_boards};
use super::climb::Climb;
use super::cover::{Cover, Feats};
use super::goals::{Duty, Goals, caught_by};
use super::recipe::{Recipe, clash};
use super::wishes::Wishes;
use dots_and_boxes::game::{Grid, Position, Profile, value};
use dots_and_boxes::generators::{Request, rng};
use dots_and_boxes::mutants::Mutant;
use rayon::prelude::*;
use std::collections::HashSet;

/// How many other models a test may get.
const OTHER_MODELS: u64 = 2;
/// How much a change may lose of what is not required.
const TOLERANCE: u64 = 250;
/// A table of the public answers must fail five tests of a subtask. So this many of each get other
/// models, at a loss if need be. The sixth is for the seed in `TICKETS` that gives a public board.
const LEAST_VARIED: usize = 6;
const LENGTHS: [u16; 5] = [24, 12, 6, 4, 2];

/// What a table of answers knows from the public tests. It may be keyed by profile, or by size and
/// missing edges, and prints 0 for a key that it lacks.
#[derive(Default)]
struct Table {
    profiles: HashSet<Profile>,
    entries: HashSet<(Grid, usize, i32)>,
}

impl Table {
    fn entry(grid: Grid, profile: &Profile) -> (Grid, usize, i32) {
        let answer = value(profile.chains(), profile.loops());
        (grid, profile.boxes() + profile.chains().len(), answer)
    }

    fn fails(&self, grid: Grid, profile: &Profile) -> bool {
        let entry = Table::entry(grid, profile);
        entry.2 != 0 && !self.entries.contains(&entry) && !self.profiles.contains(profile)
    }
}

pub struct Variety<'a> {
    goals: &'a Goals<'a>,
    cover: &'a mut Cover,
    tests: &'a mut [Test],
    /// For each test, and last for the given ones, every size and profile that it may give.
    requests: Vec<Vec<Request>>,
    table: Table,
}

impl<'a> Variety<'a> {
    pub fn new(
        goals: &'a Goals,
        cover: &'a mut Cover,
        tests: &'a mut [Test],
        given: &[Request],
    ) -> Self {
        let planned = tests.iter().map(|test| test.recipe.requests());
        let requests: Vec<_> = planned.chain([given.into()]).collect();
        let mut table = Table::default();
        for Request { grid, profile, .. } in requests.iter().flatten() {
            table.entries.insert(Table::entry(*grid, profile));
            table.profiles.insert(profile.clone());
        }
        Variety {
            goals,
            cover,
            tests,
            requests,
            table,
        }
    }

    /// Gives the subtasks in which too few tests have other models.
    pub fn add(&mut self) -> Vec<usize> {
        let others = |index| {
            let climbs = (0..OTHER_MODELS).map(|climb| OTHER_MODELS * index as u64 + climb);
            Vec::from_iter(climbs.filter_map(|seed| self.other_model(index, seed)))
        };
        let indices = (0..self.tests.len()).into_par_iter().with_max_len(1);
        let others: Vec<Vec<Candidate>> = indices.map(others).collect();
        let subtasks = 0..self.goals.rules.subtasks.len();
        let too_alike = subtasks
            .filter(|&it| !self.vary_enough(it, &others))
            .collect();
        for (index, others) in others.iter().enumerate() {
            for other in others {
                self.try_model(index, other, TOLERANCE);
            }
            self.vary_length(index);
        }
        too_alike
    }

    fn subtasks(&self, index: usize) -> Vec<usize> {
        let Request { grid, profile, .. } = &self.tests[index].model.request;
        self.goals.subtasks(*grid, profile)
    }

    /// For a test of these subtasks.
    fn may_stand_in(&self, grid: Grid, profile: &Profile, subtasks: &[usize]) -> bool {
        self.table.fails(grid, profile) && self.goals.subtasks(grid, profile) == subtasks
    }

    /// Makes the cheapest changes first, and says whether there were enough.
    fn vary_enough(&mut self, subtask: usize, others: &[Vec<Candidate>]) -> bool {
        let is_inside = |&index: &usize| self.subtasks(index).contains(&subtask);
        let is_fixed = |&index: &usize| self.tests[index].recipe.options.model.len() == 1;
        let inside = (0..self.tests.len()).filter(is_inside);
        let (mut fixed, varied): (Vec<usize>, Vec<usize>) = inside.partition(is_fixed);
        let mut lacking = LEAST_VARIED.saturating_sub(varied.len());
        for tolerance in (0..24).map(|doublings| 50 << doublings) {
            fixed.retain(|&index| {
                let mut others = others[index].iter();
                let varies = lacking > 0 && others.any(|it| self.try_model(index, it, tolerance));
                lacking -= usize::from(varies);
                !varies
            });
        }
        lacking == 0
    }

    /// A board to stand in for the test's own, which the table fails.
    fn other_model(&self, index: usize, seed: u64) -> Option<Candidate> {
        let (Test { model, feats, .. }, rng) = (&self.tests[index], &mut rng(seed));
        let wishes = Wishes::to_keep(self.goals, self.cover, feats);
        let (rules, subtasks) = (self.goals.rules, self.subtasks(index));
        let is_wanted = |it: &Position| self.may_stand_in(it.board.grid(), &it.profile, &subtasks);
        let mut climb = Climb { rules, wishes, rng };
        let best = climb.from(Position::new(model.board.clone()), is_wanted)?;
        of_boards(self.goals, vec![best]).pop()
    }

    fn try_model(&mut self, index: usize, (model, merit): &Candidate, tolerance: u64) -> bool {
        let Test { recipe, feats, .. } = &self.tests[index];
        let (mut recipe, mut feats) = (recipe.clone(), feats.clone());
        recipe.options.model.push(model.board.clone());
        feats.catches.keep_only(&merit.catches);
        feats.duties.retain(|duty| merit.duties.contains(duty));
        !self.requests[index].contains(&model.request)
            && self.change(index, recipe, feats, tolerance)
    }

    fn vary_length(&mut self, index: usize) {
        let profile = &self.tests[index].model.request.profile;
        let longest = profile.components().max().map_or(0, |(size, _)| size);
        let mut cuts = LENGTHS
            .into_iter()
            .filter(|&cut| 4 * i32::from(cut) <= longest);
        cuts.any(|cut| {
            let mut recipe = self.tests[index].recipe.clone();
            recipe.options.vary_length = cut;
            let feats = self.with_lengths(&self.tests[index].feats, &recipe.requests());
            self.change(index, recipe, feats, TOLERANCE)
        });
    }

    /// Of `feats`, what every one of these requests does too. What depends on the layout is left
    /// as it is, since it is made sure of in another way.
    fn with_lengths(&self, feats: &Feats, requests: &[Request]) -> Feats {
        let merit = |it: &Request| {
            self.goals
                .sure_merit(it.grid, &it.profile, &caught_by(&it.profile))
        };
        let mut sure = feats.clone();
        for merit in requests.par_iter().map(merit).collect::<Vec<_>>() {
            let stays = |index, it: &Mutant| it.needs_layout() || merit.catches.has(index);
            sure.catches = Bits::of(|index, it| sure.catches.has(index) && stays(index, it));
            let is_part = |duty: usize| matches!(self.goals.duties[duty], Duty::Part(..));
            sure.duties
                .retain(|&duty| is_part(duty) || merit.duties.contains(&duty));
        }
        sure
    }

    /// Keeps the change if it loses nothing that is required and little else.
    fn change(&mut self, index: usize, recipe: Recipe, feats: Feats, tolerance: u64) -> bool {
        let (requests, subtasks) = (recipe.requests(), self.subtasks(index));
        let is_sound = |request: &Request| {
            let Request { grid, profile, .. } = request;
            let others = self.requests.iter().enumerate().filter(|it| it.0 != index);
            let mut taken = others.flat_map(|(_, requests)| requests);
            self.may_stand_in(*grid, profile, &subtasks)
                && !taken.any(|other| clash(other, request))
        };
        let test = &self.tests[index];
        let is_lost = |&goal: &usize| {
            let is_only = self.cover.times(goal) == 1 && self.cover.is_required(goal);
            is_only && !self.cover.meets(&feats, goal)
        };
        let mut added = requests
            .iter()
            .filter(|it| !self.requests[index].contains(it));
        if !added.all(is_sound) || self.cover.main_goals(&test.feats).iter().any(is_lost) {
            return false;
        }
        let before = self.cover.bonus;
        self.cover.remove(&test.feats);
        self.cover.add(&feats);
        if before - self.cover.bonus > tolerance {
            self.cover.remove(&feats);
            self.cover.add(&test.feats);
            return false;
        }
        (self.tests[index].recipe, self.tests[index].feats) = (recipe, feats);
        self.requests[index] = requests;
        true
    }
}
