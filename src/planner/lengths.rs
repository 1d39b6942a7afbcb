//! Adds `--vary-length` to the chosen tests wherever that loses little. The seed then changes their
//! answers too, and not only their layouts.

use super::Draft;
use super::command::may_coincide;
use super::cover::{Cover, GoalSet};
use super::goals::Goals;
use super::mutant_set::{caught_by_profile, mutants_where};
use dots_and_boxes::generators::Request;
use rayon::prelude::*;

/// Varying one test may lose this much of the weight of the optional goals.
const TOLERATED_LOSS: u64 = 250;
/// These values of `--vary-length` are tried in turn, up to a quarter of the longest component.
const CUTS: [u16; 5] = [24, 12, 6, 4, 2];

/// `listed` has the sizes and profiles of the tests that the manifest lists.
pub fn vary(goals: &Goals, cover: &mut Cover, drafts: &mut [Draft], listed: &[Request]) {
    let templates = drafts.iter().map(|draft| draft.template.request.clone());
    let mut taken: Vec<Request> = templates.chain(listed.iter().cloned()).collect();
    for draft in drafts {
        let own = &draft.template.request;
        let subtasks = goals.subtasks(own.grid, &own.profile);
        let longest = own.profile.components().max().map_or(0, |(size, _)| size);
        for cut in CUTS
            .into_iter()
            .filter(|&cut| 4 * i32::from(cut) <= longest)
        {
            let shorter = Vec::from_iter((1..=cut).filter_map(|cut| own.shortened(cut.into())));
            let can_stand_in = |request: &Request| {
                goals.subtasks(request.grid, &request.profile) == subtasks
                    && !taken.iter().any(|other| may_coincide(other, request))
            };
            if !shorter.iter().all(can_stand_in) {
                continue;
            }
            let kept = goals_kept(goals, &draft.goals, &shorter);
            if replace_if_little_is_lost(cover, &draft.goals, &kept) {
                draft.command.options.vary_length = cut;
                draft.goals = kept;
                taken.extend(shorter);
                break;
            }
        }
    }
}

/// Returns the goals of `set` that each of these requests meets too. A goal that depends on the
/// layout stays in the set, since `guarantees` protects it.
fn goals_kept(goals: &Goals, set: &GoalSet, requests: &[Request]) -> GoalSet {
    let evaluate = |Request { grid, profile, .. }: &Request| {
        goals.evaluate_profile(*grid, profile, &caught_by_profile(profile))
    };
    let mut kept = set.clone();
    for result in requests.par_iter().map(evaluate).collect::<Vec<_>>() {
        kept.catches = mutants_where(|index, mutant| {
            kept.catches[index] && (mutant.needs_layout() || result.catches[index])
        });
        let stays = |goal: &usize| *goal < goals.first_bound || result.board_goals.contains(goal);
        kept.board_goals.retain(stays);
    }
    kept
}

/// Replaces `old` in the cover by its subset `new`, unless a required goal or too much weight would
/// be lost. Tells whether it did.
fn replace_if_little_is_lost(cover: &mut Cover, old: &GoalSet, new: &GoalSet) -> bool {
    let (missed, weight) = (cover.missed().len(), cover.weight);
    cover.remove(old);
    cover.add(new);
    let is_tolerable = cover.missed().len() == missed && weight - cover.weight <= TOLERATED_LOSS;
    if !is_tolerable {
        cover.remove(new);
        cover.add(old);
    }
    is_tolerable
}
