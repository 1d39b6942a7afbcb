use super::*;
use crate::game::value;
use std::collections::HashSet;

#[test]
fn there_are_several_hundred_and_each_has_its_own_name() {
    let mut names = HashSet::new();
    for mutant in with_extras() {
        assert!(names.insert(&mutant.name), "twice: {}", mutant.name);
    }
    assert!(names.len() > 500);
}

/// Otherwise a mutant could be caught for a fault of the scaffolding, and not for its own slip.
#[test]
fn without_a_slip_the_scaffolding_is_right() {
    let mut family = Family::default();
    family.reply("reply", |offer| offer.best());
    family.keeps("keeps", |_| None);
    family.opens_loop("opens", |_| None);
    family.sizes("formula", |chains, loops| {
        Some(formula::Formula::RIGHT.value(chains, loops))
    });
    strategy::Strategy::RIGHT.add_to(&mut family, "strategy");
    family.sizes("memo, loops first", |chains, loops| {
        Some(memo::remembering_loops_first(chains, loops, |left| {
            100 * left.chains.len() + left.loops.len()
        }))
    });
    family.sizes("memo", |chains, loops| {
        Some(memo::remembering(chains, loops, 0, |left| {
            100 * left.chains.len() + left.loops.len()
        }))
    });
    // Each subset of these sizes, by its bits.
    let chains = [1, 1, 2, 3, 3, 3, 4, 5, 9].map(|size| (size, false));
    let loops = [4, 4, 4, 6, 8, 14].map(|size| (size, true));
    for subset in 0..1 << 15 {
        let mut profile = Profile::default();
        for (bit, &(size, is_loop)) in chains.iter().chain(&loops).enumerate() {
            if subset >> bit & 1 == 1 {
                profile.add(size, is_loop);
            }
        }
        let answer = value(profile.chains(), profile.loops());
        for mutant in &family.mutants {
            assert!(
                !mutant.fails_on_profile(&profile, answer),
                "{} on {profile}",
                mutant.name
            );
        }
    }
}
