//! The grids and the profiles among which to look for a mutant's failures.

use dots_and_boxes::game::{Conditions, Grid, Profile};
use dots_and_boxes::generators::{Rng, Shape, grids, random_profile, rng};
use rand::RngExt;
use rand::seq::IndexedRandom;
use std::cmp::Reverse;

pub fn largest_grid(conditions: &Conditions) -> Option<Grid> {
    let grids = grids(conditions).into_iter();
    grids.max_by_key(|grid| grid.boxes())
}

/// Lists the largest grid, the largest tall one, the largest wide one, and the thinnest each way.
pub fn extreme_grids(conditions: &Conditions) -> Vec<Grid> {
    let all = grids(conditions);
    let largest =
        |keep: fn(&&Grid) -> bool| all.iter().filter(keep).max_by_key(|grid| grid.boxes());
    let found = [
        largest(|_| true),
        largest(|grid| grid.rows > grid.cols),
        largest(|grid| grid.rows < grid.cols),
        all.iter()
            .max_by_key(|grid| (Reverse(grid.cols), grid.rows)),
        all.iter()
            .max_by_key(|grid| (Reverse(grid.rows), grid.cols)),
    ];
    let mut extremes = Vec::new();
    for &grid in found.into_iter().flatten() {
        if !extremes.contains(&grid) {
            extremes.push(grid);
        }
    }
    extremes
}

/// Lists every profile of up to these numbers of components and boxes, the smallest first. It
/// leaves out those that counting shows to be impossible on the grid.
pub fn all_profiles(grid: Grid, components: usize, boxes: usize) -> Vec<Profile> {
    let boxes = boxes.min(grid.boxes());
    // Components are added in one fixed order, so each profile is made once.
    let mut all = vec![(Profile::default(), (1, false))];
    let mut next = 0;
    while let Some((profile, least)) = all.get(next).cloned() {
        next += 1;
        let has_room = profile.count() < components;
        let room = if has_room { boxes - profile.boxes() } else { 0 };
        let additions = (least.0..=room as i32).flat_map(|size| [(size, false), (size, true)]);
        for (size, is_loop) in additions.filter(|&addition| addition >= least) {
            let mut more = profile.clone();
            more.add(size, is_loop);
            if more.obstacle(grid).is_none() {
                all.push((more, (size, is_loop)));
            }
        }
    }
    let mut all: Vec<Profile> = all.into_iter().map(|(profile, _)| profile).collect();
    all.sort_by_cached_key(Profile::boxes);
    all
}

/// Draws profiles from a fixed seed, so a longer list begins with a shorter one. Most are close
/// games, because that is where mistakes show.
pub fn random_profiles(grid: Grid, conditions: &Conditions, count: usize) -> Vec<Profile> {
    use Shape::*;
    let shapes = [Close, Mixed, Close, Winding, Close, Chains, Close, Loops];
    let rng = &mut rng(1);
    let has_room_for_many_sizes =
        grid.boxes() >= 100 && conditions.allows("components", grid.boxes());
    let profile = |index: usize| match index % 3 {
        2 => repetitive(grid, conditions, rng),
        1 if has_room_for_many_sizes && index.is_multiple_of(2) => close_with_many_sizes(grid, rng),
        _ => random_profile(shapes[index % shapes.len()], grid, conditions, rng),
    };
    (0..count).map(profile).collect()
}

/// Draws long components of many sizes, and then enough small ones to cancel what the long ones pay
/// for control. Such a game is too costly to search in full, and too close to guess.
fn close_with_many_sizes(grid: Grid, rng: &mut Rng) -> Profile {
    let (mut profile, mut pay_for_control) = (Profile::default(), 0);
    let chains = (3..=rng.random_range(6..=10)).map(|size| (size, false));
    let loops = (3..=rng.random_range(5..=9)).map(|half| (2 * half, true));
    let mut components: Vec<(i32, bool)> = chains.chain(loops).collect();
    for component in components.clone() {
        let most_copies = if component.0 <= 8 { 3 } else { 0 };
        components.extend(vec![component; rng.random_range(0..=most_copies) * 2 / 3]);
    }
    components.extend(vec![(6, true); rng.random_range(0..6)]);
    for (size, is_loop) in components {
        if 5 * (profile.boxes() + size as usize) <= 3 * grid.boxes() {
            profile.add(size, is_loop);
            pay_for_control += size - if is_loop { 8 } else { 4 };
        }
    }
    for _ in 0..pay_for_control / 4 + rng.random_range(0..=4) {
        profile.add(4, true);
    }
    while profile.obstacle(grid).is_some() {
        let (size, is_loop) = profile
            .components()
            .max()
            .expect("an empty profile has no obstacle");
        profile.remove(size, is_loop);
    }
    profile
}

/// Draws many copies of a few small components, often with a long one that pays for keeping control
/// of them. Only such profiles expose a solution that caps a count or assumes a period.
fn repetitive(grid: Grid, conditions: &Conditions, rng: &mut Rng) -> Profile {
    let mut profile = Profile::default();
    for _ in 0..rng.random_range(2..=5) {
        let room = (grid.boxes() * 19 / 20)
            .saturating_sub(profile.boxes())
            .max(1) as i32;
        let sizes = [
            1,
            2,
            3,
            3,
            4,
            4,
            4,
            5,
            6,
            6,
            8,
            room,
            1 + room / 2,
            1 + room / 3,
        ];
        let size = *sizes.choose(rng).expect("a size");
        let is_loop = size >= 4 && size % 2 == 0 && rng.random_ratio(3, 4);
        let border = (grid.rows + grid.cols) as i32 - 2 * profile.chains().len() as i32;
        let most = if is_loop {
            room / size
        } else {
            (room / size).min(border * 2 / 3)
        };
        for _ in 0..rng.random_range(1..=most.max(1)) {
            profile.add(size, is_loop);
            let is_too_many = profile.count() > conditions.range("components").1;
            if is_too_many || profile.obstacle(grid).is_some() {
                profile.remove(size, is_loop);
            }
        }
    }
    profile
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boards::testing::{conditions, small_profiles};

    #[test]
    fn the_pool_of_profiles_misses_none_that_has_a_board() {
        let pool = all_profiles(Grid { rows: 3, cols: 4 }, usize::MAX, 12);
        assert!(
            small_profiles()
                .iter()
                .all(|position| pool.contains(&position.profile))
        );
    }

    #[test]
    fn the_extreme_sizes_are_the_largest_and_the_thinnest_each_way() {
        let sizes = |words| -> Vec<(usize, usize)> {
            let grids = extreme_grids(&conditions(words));
            grids.iter().map(|grid| (grid.rows, grid.cols)).collect()
        };
        assert_eq!(
            sizes("n=3..20 m=3..20"),
            [(20, 20), (20, 19), (19, 20), (20, 3), (3, 20)]
        );
        assert_eq!(sizes("n=3..20 m=3..20 area=..12"), [(4, 3), (3, 4)]);
    }
}
