//! Says in an organiser's words what a planned board is, why it is there, and what a plan misses.

use super::Draft;
use super::cover::{Cover, Goal};
use super::goals::{BoardGoal, Goals};
use crate::support::text::count;
use dots_and_boxes::game::Profile;
use dots_and_boxes::mutants;

/// The sizes of more components than this are not listed one by one.
const MOST_LISTED: usize = 6;

/// Describes a test's board, and the goal for which the plan depends on it the most.
pub fn why(goals: &Goals, cover: &Cover, draft: &Draft) -> String {
    let request = &draft.template.request;
    let mut board = format!("{} with {}", request.grid, components(&request.profile));
    if let cut @ 1.. = draft.command.options.vary_length {
        board += &format!(" (the longest may be up to {cut} shorter)");
    }
    // Among goals that are equally rare, the one with the shortest sentence is the easiest to read.
    let ranked = cover.main_goals(&draft.goals).into_iter().map(|goal| {
        let words = purpose(goals, cover, goal);
        let rank = (cover.times(goal), !cover.is_required(goal), words.len());
        (rank, words)
    });
    match ranked.min() {
        Some((_, purpose)) => format!("{board}: {purpose}"),
        None => format!("{board}: fills up the plan"),
    }
}

/// Completes the sentence "This test ...".
fn purpose(goals: &Goals, cover: &Cover, goal: Goal) -> String {
    if let Some((subtask, mutant)) = cover.pair(goal) {
        let (id, mutant) = (subtask + 1, &mutants::with_extras()[mutant]);
        let kind = match mutant.needs_board() {
            true => "reading the board",
            false => "solving the game",
        };
        return format!(
            "in subtask {id}, catches a mistake in {kind} ({})",
            mutant.name
        );
    }
    match &goals.board_goals[goal] {
        BoardGoal::Reach(bound) => {
            format!("in subtask {}, reaches {}", bound.subtask + 1, bound.words)
        }
        BoardGoal::Show {
            subtask,
            misreading,
            ..
        } => {
            let id = subtask + 1;
            format!("in subtask {id}, catches a program that misreads {misreading} at this size")
        }
    }
}

/// Completes the sentence "The plan is not sure ...".
pub fn missed_goal(goals: &Goals, cover: &Cover, goal: Goal) -> String {
    if let Some((subtask, mutant)) = cover.pair(goal) {
        let name = &mutants::with_extras()[mutant].name;
        return format!("to catch in subtask {}: {name}", subtask + 1);
    }
    match &goals.board_goals[goal] {
        BoardGoal::Reach(bound) => {
            format!("to reach in subtask {}: {}", bound.subtask + 1, bound.words)
        }
        BoardGoal::Show {
            subtask,
            grid,
            misreading,
        } => format!(
            "to cover in subtask {} at {grid}: {misreading}",
            subtask + 1
        ),
    }
}

fn components(profile: &Profile) -> String {
    let describe = |(sizes, noun): (&[i32], &str)| match sizes {
        [] => None,
        [size] => Some(format!("a {noun} of {size}")),
        [first, .., last] if first == last => {
            Some(format!("{} of {first}", count(sizes.len(), noun)))
        }
        [first, .., last] if profile.count() > MOST_LISTED => {
            Some(format!("{} of {first} to {last}", count(sizes.len(), noun)))
        }
        _ => {
            let sizes = Vec::from_iter(sizes.iter().map(i32::to_string));
            Some(format!("{noun}s of {}", sizes.join(", ")))
        }
    };
    let kinds = [(profile.chains(), "chain"), (profile.loops(), "loop")];
    let parts: Vec<String> = kinds.into_iter().filter_map(describe).collect();
    match parts.is_empty() {
        true => "every box finished".into(),
        false => parts.join(" and "),
    }
}

#[test]
fn few_components_are_listed_and_many_are_summed_up() {
    for (profile, expected) in [
        ("no components", "every box finished"),
        ("chains 1 3, loops 4", "chains of 1, 3 and a loop of 4"),
        ("chains 3 3", "2 chains of 3"),
        (
            "chains 2 9, loops 4x30",
            "2 chains of 2 to 9 and 30 loops of 4",
        ),
    ] {
        assert_eq!(components(&profile.parse().unwrap()), expected);
    }
}
