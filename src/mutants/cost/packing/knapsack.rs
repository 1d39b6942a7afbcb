//! Fills a grid with the components that are worth the most, by the greedy rule for a knapsack.
//!
//! Only boxes are counted here, and nothing is laid out. A full grid is often too tight for any
//! layout, so the grid is filled several times, each time with more room to spare.

use crate::game::{Conditions, Grid, Profile};

/// A filling may use these percentages of all boxes, and of the boxes on the border.
const SHARES_OF_BOXES: [usize; 4] = [100, 97, 94, 90];
const SHARES_OF_BORDER: [usize; 4] = [100, 85, 70, 55];

/// A share of the free border costs this much, where the same share of all free boxes costs 1.
const BORDER_WEIGHT: f64 = 0.5;

/// Lists profiles that extend `start` with loops and long chains. `worth` rates
/// one more component, given the profile so far, its size and whether it is a loop.
pub fn fillings(
    start: &Profile,
    grid: Grid,
    conditions: &Conditions,
    worth: impl Fn(&Profile, i32, bool) -> f64,
) -> Vec<Profile> {
    let border = grid.boxes() - grid.rows.saturating_sub(2) * grid.cols.saturating_sub(2);
    let fill = |(of_all, of_border): (usize, usize)| {
        let budget = Room {
            boxes: grid.boxes() * of_all / 100,
            border: border * of_border / 100,
        };
        let mut profile = start.clone();
        while profile.count() < conditions.range("components").1
            && let Some((size, is_loop)) = best_addition(&profile, budget, &worth)
        {
            profile.add(size, is_loop);
            if profile.obstacle(grid).is_some() {
                profile.remove(size, is_loop);
                break;
            }
        }
        profile
    };
    let shares =
        SHARES_OF_BOXES.map(|of_all| SHARES_OF_BORDER.map(|of_border| (of_all, of_border)));
    shares.into_iter().flatten().map(fill).collect()
}

/// A number of boxes, and how many of them lie on the border.
#[derive(Clone, Copy)]
struct Room {
    boxes: usize,
    border: usize,
}

impl Room {
    /// A chain that returns to the side where it began takes two boxes of the border if its size is
    /// even, and three if it is odd.
    fn taken_by((size, is_loop): (i32, bool)) -> Room {
        let border = if is_loop { 0 } else { size.min(2 + size % 2) };
        Room {
            boxes: size as usize,
            border: border as usize,
        }
    }

    fn minus(self, other: Room) -> Option<Room> {
        Some(Room {
            boxes: self.boxes.checked_sub(other.boxes)?,
            border: self.border.checked_sub(other.border)?,
        })
    }
}

/// Chooses the component that is worth the most for the share of the free room that it takes.
fn best_addition(
    profile: &Profile,
    budget: Room,
    worth: impl Fn(&Profile, i32, bool) -> f64,
) -> Option<(i32, bool)> {
    let mut taken = profile.components().map(Room::taken_by);
    let free = taken.try_fold(budget, Room::minus)?;
    let density = |(size, is_loop)| {
        let needed = Room::taken_by((size, is_loop));
        free.minus(needed)?;
        let share = needed.boxes as f64 / free.boxes as f64
            + BORDER_WEIGHT * needed.border as f64 / free.border.max(1) as f64;
        // Rounding makes ties fall alike on every platform, whatever the last bit of a logarithm.
        let density = (1e6 * worth(profile, size, is_loop) / share).round() as i64;
        (density > 0).then_some((density, (size, is_loop)))
    };
    // Sizes far beyond the longest so far would only take more room.
    let longest = |sizes: &[i32]| sizes.last().copied().unwrap_or(0).max(2);
    let chains = (3..=longest(profile.chains()) + 2).map(|size| (size, false));
    let loops = (4..=longest(profile.loops()) + 2).step_by(2);
    let additions = chains.chain(loops.map(|size| (size, true)));
    Some(additions.filter_map(density).max()?.1)
}
