//! Improves the choice of tests, by local search.

use super::candidates::{Candidate, Model, of_boards};
use super::choice::{Choice, Score};
use super::climb::Climb;
use super::cover::{Cover, Feats, Goal};
use super::goals::Goals;
use super::wishes::Wishes;
use dots_and_boxes::game::Position;
use dots_and_boxes::generators::{Rng, rng};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;

/// In a round, one test in so many is left out, and the others try to take over what it did.
const TESTS_FOR_A_GAP: usize = 28;
/// So many tests climb at once. More would too often each leave a goal to the other.
const AT_ONCE: usize = 14;
/// A test that was just added or removed stays so for this many steps.
const TABU: usize = 3;

pub struct Selection<'a> {
    goals: &'a Goals<'a>,
    choice: Choice<'a>,
    best: Option<(Score, Vec<usize>)>,
    budget: usize,
    rng: Rng,
}

impl<'a> Selection<'a> {
    pub fn new(goals: &'a Goals, choice: Choice<'a>, budget: usize) -> Self {
        let mut selection = Selection {
            goals,
            choice,
            best: None,
            budget,
            rng: rng(3),
        };
        selection.fill();
        selection
    }

    pub fn missed(&self) -> usize {
        self.choice.cover.missed().len()
    }

    fn fill(&mut self) {
        while self.choice.chosen.len() < self.budget {
            let goal = self.any_missed();
            if !self.choice.add_best(goal, &[]) && !self.choice.add_best(None, &[]) {
                return;
            }
        }
    }

    /// One round. The last leaves no gaps, and starts from the best choice so far.
    pub fn improve(&mut self, is_last: bool) {
        if is_last {
            self.restore_the_best();
        }
        for _ in 0..usize::from(!is_last) * self.choice.chosen.len() / TESTS_FOR_A_GAP {
            let places = [0; 8].map(|_| self.rng.random_range(0..self.choice.chosen.len()));
            self.choice.remove_least_missed(&places);
        }
        let mut order = self.choice.chosen.clone();
        order.shuffle(&mut self.rng);
        order.chunks(AT_ONCE).for_each(|tests| self.climb(tests));
        self.fill();
        let mut removed = Vec::new();
        for _ in 0..self.choice.chosen.len() {
            match self.any_missed() {
                Some(goal) => self.make_room_for(goal, &mut removed),
                None => self.choose_again(),
            }
            if self
                .best
                .as_ref()
                .is_none_or(|best| self.choice.score() > best.0)
            {
                self.best = Some((self.choice.score(), self.choice.chosen.clone()));
            }
        }
    }

    pub fn finish(mut self) -> (Cover, Vec<(Model, Feats)>) {
        self.restore_the_best();
        let chosen = self
            .choice
            .chosen
            .iter()
            .map(|&index| self.choice.pool[index].clone());
        let chosen = chosen.collect();
        (self.choice.cover, chosen)
    }

    /// Each of these chosen tests gives way to the best board that it finds, if that is no worse.
    fn climb(&mut self, tests: &[usize]) {
        let seeds: Vec<u64> = tests.iter().map(|_| self.rng.random()).collect();
        let open = self.choice.cover.open();
        let climb = |(&test, seed): (&usize, u64)| self.climb_for(test, &open, &mut rng(seed));
        let found: Vec<_> = tests
            .par_iter()
            .zip(seeds)
            .with_max_len(1)
            .map(climb)
            .collect();
        for (&old, candidate) in tests.iter().zip(found) {
            let Some(candidate) = candidate else { continue };
            self.choice.offer([candidate]);
            let place = self.choice.chosen.iter().position(|&it| it == old);
            self.choice.remove(place.expect("it is chosen"));
            let new = self.choice.pool.len() - 1;
            let gains = self.choice.gains([old, new].into_iter(), false);
            self.choice
                .add(if gains[1] > gains[0] && self.choice.is_free(new) {
                    new
                } else {
                    old
                });
        }
    }

    fn climb_for(&self, test: usize, open: &[Goal], rng: &mut Rng) -> Option<Candidate> {
        let (own, feats) = &self.choice.pool[test];
        let other = rng
            .random_ratio(1, 4)
            .then(|| self.other_start(feats, open, rng));
        let start = other.flatten().unwrap_or(own);
        let wishes =
            Wishes::to_keep(self.goals, &self.choice.cover, feats).with_hopes(&start.request, rng);
        let rules = self.goals.rules;
        let mut climb = Climb { rules, wishes, rng };
        let best = climb.from(Position::new(start.board.clone()), |it| {
            it.board != own.board
        })?;
        of_boards(self.goals, vec![best]).pop()
    }

    /// Of the candidates that meet some open goal, the one that best stands in for `test`.
    fn other_start(&self, test: &Feats, open: &[Goal], rng: &mut Rng) -> Option<&Model> {
        let goal = *open.choose(rng)?;
        let mut own = self.choice.cover.main_goals(test);
        own.retain(|&goal| self.choice.cover.times(goal) == 1);
        let shared = |feats| {
            own.iter()
                .filter(|&&it| self.choice.cover.meets(feats, it))
                .count()
        };
        let able = self
            .choice
            .pool
            .iter()
            .filter(|(_, feats)| self.choice.cover.meets(feats, goal));
        Some(&able.max_by_key(|(_, feats)| shared(feats))?.0)
    }

    fn restore_the_best(&mut self) {
        if let Some((_, best)) = self.best.clone() {
            self.choice.restore(&best);
        }
    }

    fn any_missed(&mut self) -> Option<Goal> {
        self.choice.cover.missed().choose(&mut self.rng).copied()
    }

    /// Meets the goal, at the cost of the test that will be missed the least.
    fn make_room_for(&mut self, goal: Goal, removed: &mut Vec<usize>) {
        if self
            .choice
            .add_best(Some(goal), &removed[removed.len().saturating_sub(TABU)..])
        {
            let older = 0..self.choice.chosen.len().saturating_sub(TABU).max(1);
            removed.push(self.choice.remove_least_missed(&Vec::from_iter(older)));
        }
        self.choice.cover.urge(&self.choice.cover.missed());
    }

    /// Meets some open goal at the cost of a test or two, unless that turns out worse.
    fn choose_again(&mut self) {
        let before = (self.choice.score(), self.choice.chosen.clone());
        let mut goal = self.choice.cover.open().choose(&mut self.rng).copied();
        let mut removed = Vec::new();
        for _ in 0..TABU {
            if goal.is_none() || !self.choice.add_best(goal, &removed) {
                break;
            }
            let older = 0..self.choice.chosen.len().saturating_sub(removed.len() + 1);
            removed.push(self.choice.remove_least_missed(&Vec::from_iter(older)));
            goal = self.any_missed();
        }
        if self.choice.score() < before.0 {
            self.choice.restore(&before.1);
        }
    }
}
