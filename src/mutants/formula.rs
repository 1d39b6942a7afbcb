//! Mutants that get one number or one case of Allcock's closed form wrong. The editorial states the
//! formula.

use super::registry::Registry;
use super::theory::{after_short, copies, split_short};

/// A condition on the long chains and the loops.
pub type Predicate = fn(&[i32], &[i32]) -> bool;

/// The closed form, with each of its numbers and conditions as a field that a mutant can change.
#[derive(Clone, Copy)]
pub struct Formula {
    pub bonus_without_chains: i32,
    pub bonus_with_threes: i32,
    pub bonus: i32,
    /// This says whether `bonus_with_threes` applies.
    pub only_threes: Predicate,
    /// From this value on, the controlled value is the margin.
    pub trusted_from: i32,
    /// This says, from the number of 4-loops, whether a controlled value of 0 is the margin.
    pub zero_case: fn(usize) -> bool,
    /// The positions that meet this condition are exempt from `zero_case`.
    pub exception: Predicate,
    pub count_fours: fn(&[i32], &[i32]) -> usize,
    /// Up to this many 3-chains count as none.
    pub most_threes_exempt: usize,
    /// This says, from the number of 3-chains and of boxes, whether the 3-chains count as none.
    pub like_no_three: fn(usize, i32) -> bool,
    /// The margin is `distance` of the controlled value if that value, plus `weight_of_fours` for
    /// each 4-loop, reaches this number.
    pub fours_from: i32,
    pub weight_of_fours: i32,
    pub distance: fn(i32) -> i32,
    /// These are the margins for an odd number of boxes.
    pub odd: [i32; 2],
    /// This gives, from the number of 4-loops, the indices into `odd` and into `zero_mod_four`.
    pub parities: fn(usize) -> [usize; 2],
    /// This is the margin when the number of boxes is 2 mod 4.
    pub two_mod_four: i32,
    /// These are the margins when the number of boxes is a multiple of 4.
    pub zero_mod_four: [i32; 2],
    /// These are the margins in the last case, for an even and an odd number of boxes.
    pub otherwise: [i32; 2],
}

impl Formula {
    pub const RIGHT: Formula = Formula {
        bonus_without_chains: 8,
        bonus_with_threes: 6,
        bonus: 4,
        only_threes: |chains, loops| chains.last() == Some(&3) && !loops.is_empty(),
        trusted_from: 2,
        zero_case: |fours| fours > 0,
        exception: |chains, loops| chains == [3, 3] && loops == [4],
        count_fours: |_, loops| copies(loops, 4),
        most_threes_exempt: 0,
        like_no_three: |threes, size| threes == 1 && size % 4 == 3,
        fours_from: 2,
        weight_of_fours: 4,
        distance: distance::<8>,
        odd: [3, 1],
        parities: |fours| [fours % 2; 2],
        two_mod_four: 2,
        zero_mod_four: [4, 0],
        otherwise: [2, 1],
    };

    pub fn value(&self, chains: &[i32], loops: &[i32]) -> i32 {
        let (short, long) = split_short(chains);
        match (long, loops) {
            ([], []) => after_short(short, 0),
            _ => after_short(short, -self.margin(long, loops)),
        }
    }

    /// Gives the margin of the player who does not open, when all chains are long.
    fn margin(&self, chains: &[i32], loops: &[i32]) -> i32 {
        let size: i32 = chains.iter().chain(loops).sum();
        let (threes, fours) = (copies(chains, 3), (self.count_fours)(chains, loops));
        let bonus = match chains.len() {
            0 => self.bonus_without_chains,
            _ if (self.only_threes)(chains, loops) => self.bonus_with_threes,
            _ => self.bonus,
        };
        let controlled = size - 4 * chains.len() as i32 - 8 * loops.len() as i32 + bonus;
        if controlled >= self.trusted_from {
            controlled
        } else if controlled == 0 && (self.zero_case)(fours) && !(self.exception)(chains, loops) {
            0
        } else if threes > self.most_threes_exempt && !(self.like_no_three)(threes, size) {
            self.otherwise[size as usize % 2]
        } else if controlled + self.weight_of_fours * fours as i32 >= self.fours_from {
            (self.distance)(controlled)
        } else {
            let [of_odd, of_even] = (self.parities)(fours);
            match size % 4 {
                0 => self.zero_mod_four[of_even],
                2 => self.two_mod_four,
                _ => self.odd[of_odd],
            }
        }
    }
}

/// Gives the distance to the nearest multiple of `PERIOD`.
pub fn distance<const PERIOD: i32>(value: i32) -> i32 {
    value.rem_euclid(PERIOD).min((-value).rem_euclid(PERIOD))
}

/// Declares a mutant, given its name and the change that it makes to the right formula.
type Declare<'a> = &'a mut dyn FnMut(&str, &dyn Fn(&mut Formula));

pub fn add(registry: &mut Registry) {
    let declare: Declare = &mut |name, change| {
        let mut formula = Formula::RIGHT;
        change(&mut formula);
        registry.on_sizes(format!("closed form: {name}"), move |chains, loops| {
            Some(formula.value(chains, loops))
        });
    };
    numbers(declare);
    cases(declare);
    // Code often has one branch with no 3-chain, and another with a single one.
    for (threes, words) in [(0, "no 3-chain"), (1, "one 3-chain")] {
        let right = Formula::RIGHT;
        let mistakes = [
            (
                "an odd size gives 1",
                Formula {
                    odd: [1, 1],
                    ..right
                },
            ),
            (
                "an odd size gives 3",
                Formula {
                    odd: [3, 3],
                    ..right
                },
            ),
            (
                "the rule for 4-loops always applies",
                Formula {
                    fours_from: i32::MIN,
                    ..right
                },
            ),
            (
                "the rule for 4-loops never applies",
                Formula {
                    fours_from: i32::MAX,
                    ..right
                },
            ),
        ];
        for (name, wrong) in mistakes {
            registry.on_sizes(
                format!("closed form: with {words}, {name}"),
                move |chains, loops| {
                    let formula = if copies(chains, 3) == threes {
                        wrong
                    } else {
                        right
                    };
                    Some(formula.value(chains, loops))
                },
            );
        }
    }
}

fn numbers(declare: Declare) {
    for bonus in [4, 6] {
        declare(
            &format!("the bonus with no chains is {bonus}"),
            &|formula| formula.bonus_without_chains = bonus,
        );
    }
    for bonus in [4, 8] {
        declare(
            &format!("the bonus with loops and only 3-chains is {bonus}"),
            &|formula| formula.bonus_with_threes = bonus,
        );
    }
    for bonus in [0, 6, 8] {
        declare(&format!("the usual bonus is {bonus}"), &|formula| {
            formula.bonus = bonus
        });
    }
    declare("3-chains earn a bonus of 6 without loops too", &|formula| {
        formula.only_threes = |chains, _| chains.last() == Some(&3)
    });
    for least in [i32::MIN, -2, -1, 0, 1, 4, 5] {
        let from = if least == i32::MIN {
            "always".into()
        } else {
            format!("from {least} up")
        };
        declare(
            &format!("the controlled value is trusted {from}"),
            &|formula| formula.trusted_from = least,
        );
    }
    declare(
        "the case of a controlled value of 0 is left out",
        &|formula| formula.zero_case = |_| false,
    );
    declare("two 3-chains with a 4-loop are no exception", &|formula| {
        formula.exception = |_, _| false
    });
    for most in [1, 2, usize::MAX] {
        let how_many = if most == usize::MAX {
            "any number of".into()
        } else {
            format!("up to {most}")
        };
        declare(&format!("{how_many} 3-chains count as none"), &|formula| {
            formula.most_threes_exempt = most
        });
    }
    declare("a single 3-chain is no special case", &|formula| {
        formula.like_no_three = |_, _| false
    });
    declare("a single 3-chain is special at size 1 mod 4", &|formula| {
        formula.like_no_three = |threes, size| threes == 1 && size % 4 == 1
    });
    for least in [i32::MIN, -2, 0, 1, i32::MAX] {
        let from = match least {
            i32::MIN => "always".into(),
            i32::MAX => "never".into(),
            _ => format!("from {least} up"),
        };
        declare(
            &format!("the rule for 4-loops applies {from}"),
            &|formula| formula.fours_from = least,
        );
    }
    for weight in [0, 2, 8] {
        declare(
            &format!("a 4-loop adds {weight} to the controlled value"),
            &|formula| formula.weight_of_fours = weight,
        );
    }
    type Distance = (&'static str, fn(i32) -> i32);
    let distances: [Distance; 6] = [
        ("to a multiple of 4", distance::<4>),
        ("to a multiple of 16", distance::<16>),
        ("from a negative remainder", |value| {
            (value % 8).min(8 - value % 8)
        }),
        ("the size of a negative remainder", |value| {
            (value % 8).abs()
        }),
        ("the remainder itself", |value| value.rem_euclid(8)),
        ("folded only once", |value| {
            value.abs().min((value + 8).abs())
        }),
    ];
    for (what, distance) in distances {
        declare(&format!("the distance is {what}"), &|formula| {
            formula.distance = distance
        });
    }
    for pair in [[1, 3], [1, 1], [3, 3]] {
        declare(
            &format!("an odd size gives {pair:?} for even and odd counts of 4-loops"),
            &|formula| formula.odd = pair,
        );
    }
    for pair in [[0, 4], [0, 0], [4, 4], [2, 2]] {
        declare(
            &format!("size 0 mod 4 gives {pair:?} for even and odd counts of 4-loops"),
            &|formula| formula.zero_mod_four = pair,
        );
    }
    declare("size 2 mod 4 gives 0", &|formula| formula.two_mod_four = 0);
    for pair in [[0, 1], [2, 3], [2, -1]] {
        declare(
            &format!("the last case gives {pair:?} for even and odd sizes"),
            &|formula| formula.otherwise = pair,
        );
    }
}

fn cases(declare: Declare) {
    declare(
        "an odd size asks only whether there is a 4-loop",
        &|formula| formula.parities = |fours| [fours.min(1), fours % 2],
    );
    declare(
        "size 0 mod 4 asks only whether there is a 4-loop",
        &|formula| formula.parities = |fours| [fours % 2, fours.min(1)],
    );
    let cases: [(&str, Predicate); 3] = [
        ("any 3-chain", |chains, loops| {
            chains[0] == 3 && !loops.is_empty()
        }),
        ("a single 3-chain only", |chains, loops| {
            chains == [3] && !loops.is_empty()
        }),
        ("3-chains beside a 4-loop only", |chains, loops| {
            chains.last() == Some(&3) && loops.first() == Some(&4)
        }),
    ];
    for (what, case) in cases {
        declare(&format!("the bonus of 6 is earned by {what}"), &|formula| {
            formula.only_threes = case
        });
    }
    let cases: [(&str, Predicate); 4] = [
        ("any loops", |chains, _| chains == [3, 3]),
        ("any other components", |chains, _| copies(chains, 3) == 2),
        ("more 3-chains", |chains, _| copies(chains, 3) >= 2),
        ("any 3-chains", |chains, _| copies(chains, 3) >= 1),
    ];
    for (what, case) in cases {
        declare(
            &format!("the exception also holds with {what}"),
            &|formula| formula.exception = case,
        );
    }
    declare("a controlled value of 0 needs no 4-loop", &|formula| {
        formula.zero_case = |_| true
    });
    declare("a controlled value of 0 needs two 4-loops", &|formula| {
        formula.zero_case = |fours| fours > 1
    });
    declare(
        "a controlled value of 0 needs an odd count of 4-loops",
        &|formula| formula.zero_case = |fours| fours % 2 == 1,
    );
    declare("a single 3-chain is special at any odd size", &|formula| {
        formula.like_no_three = |threes, size| threes == 1 && size % 2 == 1
    });
    declare("any 3-chains are special at size 3 mod 4", &|formula| {
        formula.like_no_three = |_, size| size % 4 == 3
    });
    declare(
        "an odd count of 3-chains is special at size 3 mod 4",
        &|formula| formula.like_no_three = |threes, size| threes % 2 == 1 && size % 4 == 3,
    );
    declare("4-chains are counted among the 4-loops", &|formula| {
        formula.count_fours = |chains, loops| copies(chains, 4) + copies(loops, 4)
    });
    declare("every loop is counted as a 4-loop", &|formula| {
        formula.count_fours = |_, loops| loops.len()
    });
    declare("6-loops are counted among the 4-loops", &|formula| {
        formula.count_fours = |_, loops| copies(loops, 4) + copies(loops, 6)
    });
}
