//! Fail-soft alpha-beta with a transposition table, and the usual mistakes in both.

use super::{Opening, PositionTable, openings};
use crate::game::solve::Left;
use crate::mutants::registry::{Registry, kind_name};
use crate::mutants::theory::all_left;

const INFINITY: i32 = 1_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Mistake {
    BoundsStoredAsExact,
    UpperBoundsStoredAsExact,
    WindowIgnoresControlKept,
    WindowIgnoresBoxesHandedBack,
    /// The first window reaches this far on each side of zero, and is never widened.
    NarrowRootWindow(i32),
}

pub fn add(registry: &mut Registry) {
    use Mistake::*;
    let mistakes = [
        ("stores every bound as exact", BoundsStoredAsExact),
        ("stores upper bounds as exact", UpperBoundsStoredAsExact),
        (
            "does not shift the window when control is kept",
            WindowIgnoresControlKept,
        ),
        (
            "shifts the window as if nothing were handed back",
            WindowIgnoresBoxesHandedBack,
        ),
        ("starts with a window of 32 each way", NarrowRootWindow(32)),
        (
            "starts with a window of 100 each way",
            NarrowRootWindow(100),
        ),
    ];
    for (words, mistake) in mistakes {
        for loops_first in [false, true] {
            let name = format!("alpha-beta, {}s first, {words}", kind_name(loops_first));
            registry.on_sizes(name, move |chains, loops| {
                Some(solve(all_left(chains, loops), loops_first, Some(mistake)))
            });
        }
    }
}

fn solve(game: Left, loops_first: bool, mistake: Option<Mistake>) -> i32 {
    let reach = match mistake {
        Some(Mistake::NarrowRootWindow(reach)) => reach,
        _ => INFINITY,
    };
    let mut search = AlphaBeta {
        loops_first,
        mistake,
        bounds: PositionTable::new(game, (-INFINITY, INFINITY)),
    };
    search.value(game, -reach, reach)
}

struct AlphaBeta {
    loops_first: bool,
    mistake: Option<Mistake>,
    /// This holds the least and the most that each position is known to be worth.
    bounds: PositionTable<(i32, i32)>,
}

impl AlphaBeta {
    fn makes(&self, mistake: Mistake) -> bool {
        self.mistake == Some(mistake)
    }

    /// Gives the opener's margin if it lies between `alpha` and `beta`, and else a bound on it.
    fn value(&mut self, left: Left, alpha: i32, beta: i32) -> i32 {
        if left.count() == 0 {
            return 0;
        }
        let (least, most) = *self.bounds.cell(left);
        if least >= beta || least == most {
            return least;
        }
        if most <= alpha {
            return most;
        }
        let mut best = -INFINITY;
        for opening in openings(left, self.loops_first) {
            best = best.max(self.after_reply(opening, alpha.max(best), beta));
            if best >= beta {
                break;
            }
        }
        let is_taken_for_exact = self.makes(Mistake::BoundsStoredAsExact)
            || self.makes(Mistake::UpperBoundsStoredAsExact) && best <= alpha;
        let bounds = self.bounds.cell(left);
        if best > alpha || is_taken_for_exact {
            bounds.0 = best;
        }
        if best < beta || is_taken_for_exact {
            bounds.1 = best;
        }
        best
    }

    /// Gives the opener's margin after the better reply: taking everything, or keeping control.
    fn after_reply(&mut self, opening: Opening, alpha: i32, beta: i32) -> i32 {
        let Opening {
            size,
            is_loop,
            rest,
        } = opening;
        let if_taken = -size - self.value(rest, -beta - size, -alpha - size);
        if size <= 2 || if_taken <= alpha {
            return if_taken;
        }
        let gain = if is_loop { 8 - size } else { 4 - size };
        let shift = match self.mistake {
            Some(Mistake::WindowIgnoresControlKept) => 0,
            Some(Mistake::WindowIgnoresBoxesHandedBack) => -size,
            _ => gain,
        };
        let if_kept = gain + self.value(rest, alpha - shift, beta.min(if_taken) - shift);
        if_taken.min(if_kept)
    }
}

#[test]
fn without_a_mistake_it_is_right() {
    for (chains, loops) in super::sample_games() {
        for loops_first in [false, true] {
            let found = solve(all_left(chains, loops), loops_first, None);
            assert_eq!(found, crate::game::value(chains, loops));
        }
    }
}
