//! What a board would be worth in the place of one chosen test.
//!
//! To try every mutant on every board of a climb would take too long. So only some goals are in
//! sight: the dearest that the test meets, and a sample of those that it might.

use super::cover::{Cover, Feats, Goal};
use super::goals::{Goals, Group};
use dots_and_boxes::game::{Grid, Position, Profile, value};
use dots_and_boxes::generators::{Request, Rng};
use dots_and_boxes::mutants::{self, Mutant};
use rand::RngExt;
use std::cmp::Reverse;
use std::collections::HashMap;

/// How many are in sight of the mutants that the test catches,
const KEPT_IN_SIGHT: usize = 110;
/// and of the others.
const HOPES_IN_SIGHT: usize = 50;

#[derive(Clone, Copy)]
enum Wish {
    Catch(usize),
    Duty(Goal),
}

pub struct Wishes<'a> {
    goals: &'a Goals<'a>,
    cover: &'a Cover,
    test: &'a Feats,
    /// What the test does comes first, the dearest at the front, so a poor board is soon known.
    list: Vec<Wish>,
    prices: HashMap<Vec<Group>, Vec<u64>>,
    /// For each wish that the profile decides, whether it is granted, once that is known.
    by_profile: HashMap<Profile, Vec<Option<bool>>>,
    /// A measure of the time spent, the same on any machine.
    pub work: usize,
}

impl<'a> Wishes<'a> {
    /// Only for what the test does now.
    pub fn to_keep(goals: &'a Goals, cover: &'a Cover, test: &'a Feats) -> Self {
        let prices = cover.prices(test.kind, true);
        let mut ranked = Vec::from_iter(
            test.catches
                .iter()
                .map(|it| (prices.of(it), Wish::Catch(it))),
        );
        ranked.sort_by_key(|&(price, _)| Reverse(price));
        ranked.truncate(KEPT_IN_SIGHT);
        let duty = |&duty: &Goal| (cover.price_instead_of(test, duty), Wish::Duty(duty));
        ranked.extend(test.duties.iter().map(duty).filter(|&(price, _)| price > 0));
        ranked.sort_by_key(|&(price, _)| Reverse(price));
        Wishes {
            goals,
            cover,
            test,
            list: ranked.into_iter().map(|(_, wish)| wish).collect(),
            prices: HashMap::new(),
            by_profile: HashMap::new(),
            work: 0,
        }
    }

    /// Adds goals that the plan lacks, and that a board like `start` might meet.
    pub fn with_hopes(mut self, start: &Request, rng: &mut Rng) -> Self {
        let (cover, test) = (self.cover, self.test);
        let firsts = firsts(cover, &self.goals.groups(start.grid, &start.profile));
        // What no candidate has done is most often impossible.
        let hope =
            |goal| u64::from(cover.is_seen(goal)) * u64::from(cover.price_instead_of(test, goal));
        let mut ranked = Vec::new();
        for (index, mutant) in mutants::with_extras().iter().enumerate() {
            if !test.catches.has(index) && mutant.may_fail_on(start.grid) {
                let hope: u64 = firsts.iter().map(|first| hope(first + index)).sum();
                // Chance lets the cheaper ones be seen now and then.
                ranked.push((Reverse(hope * rng.random_range(1..=6u64).pow(2)), index));
            }
        }
        ranked.sort();
        let hopes = ranked.into_iter().take(HOPES_IN_SIGHT);
        self.list.extend(hopes.map(|(_, index)| Wish::Catch(index)));
        let missed = cover
            .missed()
            .into_iter()
            .filter(|&goal| cover.pair(goal).is_none());
        self.list.extend(missed.map(Wish::Duty));
        self
    }

    /// `None` if it is worth less than `least`.
    pub fn worth(&mut self, position: &Position, least: u64) -> Option<u64> {
        self.sum(
            position.board.grid(),
            &position.profile,
            Some(position),
            least,
        )
    }

    /// Of what the profile decides alone.
    pub fn worth_of_profile(&mut self, grid: Grid, profile: &Profile, least: u64) -> Option<u64> {
        self.sum(grid, profile, None, least)
    }

    fn sum(
        &mut self,
        grid: Grid,
        profile: &Profile,
        board: Option<&Position>,
        least: u64,
    ) -> Option<u64> {
        let prices = self.prices.entry(self.goals.groups(grid, profile));
        let prices =
            prices.or_insert_with_key(|it| prices_in(it, &self.list, self.cover, self.test));
        let known = self.by_profile.entry(profile.clone());
        let known = known.or_insert_with(|| vec![None; self.list.len()]);
        let answer = board.map_or_else(|| value(profile.chains(), profile.loops()), |it| it.answer);
        let states = (profile.chains().len() + 1) * (profile.loops().len() + 1);
        self.work += 200 + 4 * grid.boxes() + states;

        let mut most: u64 = prices.iter().sum();
        for ((&wish, &price), known) in self.list.iter().zip(&*prices).zip(known) {
            let mutant = |index: usize| -> &Mutant { &mutants::with_extras()[index] };
            let is_granted = match (wish, board) {
                _ if price == 0 => false,
                (Wish::Catch(index), _) if !mutant(index).needs_board() => *known
                    .get_or_insert_with(|| {
                        self.work += 6 + states;
                        mutant(index).fails_on_profile(profile, answer)
                    }),
                (_, None) => false,
                (wish, Some(position)) => {
                    self.work += 10 + (grid.boxes() + states) / 2;
                    match wish {
                        Wish::Catch(index) => mutant(index).fails_on(position),
                        Wish::Duty(duty) => self.goals.does(duty, position),
                    }
                }
            };
            most -= if is_granted { 0 } else { price };
            if most < least {
                return None;
            }
        }
        Some(most).filter(|&most| most >= least)
    }
}

fn firsts(cover: &Cover, groups: &[Group]) -> Vec<Goal> {
    groups
        .iter()
        .filter_map(|it| cover.first_goal_of(it))
        .collect()
}

fn prices_in(groups: &[Group], list: &[Wish], cover: &Cover, test: &Feats) -> Vec<u64> {
    let firsts = firsts(cover, groups);
    let of_goal = |goal| u64::from(cover.price_instead_of(test, goal));
    let price = |&wish: &Wish| match wish {
        Wish::Catch(mutant) => firsts.iter().map(|first| of_goal(first + mutant)).sum(),
        Wish::Duty(duty) => of_goal(duty),
    };
    list.iter().map(price).collect()
}
