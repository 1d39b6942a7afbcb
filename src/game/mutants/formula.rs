//! Slips in Allcock's closed form.

use super::{Family, after_short, split_short};

/// Every number and case of the formula.
#[derive(Clone, Copy)]
pub struct Formula {
    bonus_without_chains: i32,
    bonus_with_threes: i32,
    bonus: i32,
    threes_need_loops: bool,
    trusted_from: i32,
    zero_case: bool,
    exception: bool,
    most_threes_exempt: usize,
    one_three_residue: Option<i32>,
    fours_from: i32,
    weight_of_fours: i32,
    period: i32,
    odd: [i32; 2],
    two_mod_four: i32,
    zero_mod_four: [i32; 2],
    otherwise: [i32; 2],
}

impl Formula {
    pub const RIGHT: Formula = Formula {
        bonus_without_chains: 8,
        bonus_with_threes: 6,
        bonus: 4,
        threes_need_loops: true,
        trusted_from: 2,
        zero_case: true,
        exception: true,
        most_threes_exempt: 0,
        one_three_residue: Some(3),
        fours_from: 2,
        weight_of_fours: 4,
        period: 8,
        odd: [3, 1],
        two_mod_four: 2,
        zero_mod_four: [4, 0],
        otherwise: [2, 1],
    };

    pub fn value(&self, chains: &[i32], loops: &[i32]) -> i32 {
        let (short, long) = split_short(chains);
        after_short(
            short,
            if long.is_empty() && loops.is_empty() {
                0
            } else {
                -self.margin(long, loops)
            },
        )
    }

    fn margin(&self, chains: &[i32], loops: &[i32]) -> i32 {
        let size: i32 = chains.iter().chain(loops).sum();
        let (threes, fours) = (
            chains.partition_point(|&size| size == 3),
            loops.partition_point(|&size| size == 4),
        );
        let bonus = match chains.len() {
            0 => self.bonus_without_chains,
            count if count == threes && !(self.threes_need_loops && loops.is_empty()) => {
                self.bonus_with_threes
            }
            _ => self.bonus,
        };
        let controlled = size - 4 * chains.len() as i32 - 8 * loops.len() as i32 + bonus;
        if controlled >= self.trusted_from {
            controlled
        } else if self.zero_case
            && controlled == 0
            && fours > 0
            && !(self.exception && chains == [3, 3] && loops == [4])
        {
            0
        } else if threes > self.most_threes_exempt
            && !(threes == 1 && Some(size % 4) == self.one_three_residue)
        {
            self.otherwise[size as usize % 2]
        } else if controlled + self.weight_of_fours * fours as i32 >= self.fours_from {
            controlled
                .rem_euclid(self.period)
                .min((-controlled).rem_euclid(self.period))
        } else {
            [
                self.zero_mod_four[fours % 2],
                self.odd[fours % 2],
                self.two_mod_four,
                self.odd[fours % 2],
            ][size as usize % 4]
        }
    }
}

pub fn add(family: &mut Family) {
    let mut slip = |name: &str, change: &dyn Fn(&mut Formula)| {
        let mut formula = Formula::RIGHT;
        change(&mut formula);
        family.sizes(format!("closed form: {name}"), move |chains, loops| {
            Some(formula.value(chains, loops))
        });
    };
    for bonus in [4, 6] {
        slip(
            &format!("the bonus with no chains is {bonus}"),
            &|formula| formula.bonus_without_chains = bonus,
        );
    }
    for bonus in [4, 8] {
        slip(
            &format!("the bonus with loops and only 3-chains is {bonus}"),
            &|formula| formula.bonus_with_threes = bonus,
        );
    }
    for bonus in [0, 6, 8] {
        slip(&format!("the usual bonus is {bonus}"), &|formula| {
            formula.bonus = bonus
        });
    }
    slip("3-chains earn a bonus of 6 without loops too", &|formula| {
        formula.threes_need_loops = false
    });
    for least in [i32::MIN, -2, -1, 0, 1, 4, 5] {
        let from = if least == i32::MIN {
            "always".into()
        } else {
            format!("from {least} up")
        };
        slip(
            &format!("the controlled value is trusted {from}"),
            &|formula| formula.trusted_from = least,
        );
    }
    slip(
        "the case of a controlled value of 0 is left out",
        &|formula| formula.zero_case = false,
    );
    slip("two 3-chains with a 4-loop are no exception", &|formula| {
        formula.exception = false
    });
    for most in [1, 2, usize::MAX] {
        let how_many = if most == usize::MAX {
            "any number of".into()
        } else {
            format!("up to {most}")
        };
        slip(&format!("{how_many} 3-chains count as none"), &|formula| {
            formula.most_threes_exempt = most
        });
    }
    slip("a single 3-chain is no special case", &|formula| {
        formula.one_three_residue = None
    });
    slip("a single 3-chain is special at size 1 mod 4", &|formula| {
        formula.one_three_residue = Some(1)
    });
    for least in [i32::MIN, -2, 0, 1, i32::MAX] {
        let from = match least {
            i32::MIN => "always".into(),
            i32::MAX => "never".into(),
            _ => format!("from {least} up"),
        };
        slip(
            &format!("the rule for 4-loops applies {from}"),
            &|formula| formula.fours_from = least,
        );
    }
    for weight in [0, 2, 8] {
        slip(
            &format!("a 4-loop adds {weight} to the controlled value"),
            &|formula| formula.weight_of_fours = weight,
        );
    }
    for period in [4, 16] {
        slip(
            &format!("the distance is to a multiple of {period}"),
            &|formula| formula.period = period,
        );
    }
    for pair in [[1, 3], [1, 1], [3, 3]] {
        slip(
            &format!("an odd size gives {pair:?} for even and odd counts of 4-loops"),
            &|formula| formula.odd = pair,
        );
    }
    for pair in [[0, 4], [0, 0], [4, 4], [2, 2]] {
        slip(
            &format!("size 0 mod 4 gives {pair:?} for even and odd counts of 4-loops"),
            &|formula| formula.zero_mod_four = pair,
        );
    }
    slip("size 2 mod 4 gives 0", &|formula| formula.two_mod_four = 0);
    for pair in [[0, 1], [2, 3], [2, -1]] {
        slip(
            &format!("the last case gives {pair:?} for even and odd sizes"),
            &|formula| formula.otherwise = pair,
        );
    }
}
