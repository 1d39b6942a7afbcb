use super::*;
use crate::game::{Conditions, value};
use crate::generators::{Options, generate};
use std::collections::HashSet;

#[test]
fn each_mutant_has_its_own_name() {
    let mut names = HashSet::new();
    for mutant in with_extras() {
        assert!(names.insert(&mutant.name), "twice: {}", mutant.name);
    }
    assert_eq!((all().len(), names.len()), (1239, 2858));
}

/// A fault in the shared code would get mutants caught for a mistake that is not their own.
#[test]
fn without_a_mistake_the_scaffolding_is_right() {
    let mut registry = Registry::default();
    registry.reply_rule("reply", |offer| offer.best());
    registry.control_rule("keeps", |_| None);
    registry.opening_rule("opens", |_| None);
    registry.on_sizes("formula", |chains, loops| {
        Some(formula::Formula::RIGHT.value(chains, loops))
    });
    strategy::Strategy::RIGHT.add_to(&mut registry, "strategy");
    registry.on_sizes("memo, loops first", |chains, loops| {
        Some(memo::value_with_memo_loops_first(chains, loops, |left| {
            100 * left.chains.len() + left.loops.len()
        }))
    });
    registry.on_sizes("memo", |chains, loops| {
        Some(memo::value_with_memo(chains, loops, 0, |left| {
            100 * left.chains.len() + left.loops.len()
        }))
    });
    // The bits of `subset` pick from these sizes.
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
        for mutant in &registry.mutants {
            assert!(
                !mutant.fails_on_profile(&profile, answer),
                "{} on {profile}",
                mutant.name
            );
        }
    }
}

/// Plans name mutants in `--defeats`, so a change to a mutant would change the boards of old plans.
#[test]
fn the_released_mutants_print_what_they_printed() {
    const RELEASED: usize = 1161;
    let mut checksum = 0u64;
    for sides in ["3..4", "3..7", "3..20", "19..20"] {
        let conditions = Conditions::parse(&[format!("n={sides}"), format!("m={sides}")]).unwrap();
        for seed in 0..15 {
            let position = Position::new(generate(&Options::seeded(seed), &conditions).unwrap());
            for mutant in &all()[..RELEASED] {
                let output = mutant.run(&position).unwrap_or(i32::MIN);
                checksum = checksum.wrapping_mul(1_000_003).wrapping_add(output as u64);
            }
        }
    }
    assert_eq!(checksum, 0x316698acc57acb1b);
}
