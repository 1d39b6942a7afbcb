//! Mutants whose arrays are too small, whose integers are too narrow, or whose infinity is not
//! large enough.

use super::registry::{AffectedKinds, Registry, kind_name, value_with_reply, value_with_table};
use super::theory::{split_short, total};
use crate::game::solve::Offer;
use crate::game::{Grid, value};

pub fn add(registry: &mut Registry) {
    capacities(registry);
    grid_sizes(registry);
    integers(registry);
    sentinels(registry);
}

/// These mutants crash when a count exceeds their room for it. The sizes are round numbers, or one
/// less than the most that a subtask allows under the limits of 20 x 20.
fn capacities(registry: &mut Registry) {
    type Measure = (&'static str, fn(&[i32], &[i32]) -> i32, &'static [i32]);
    let measures: [Measure; 11] = [
        (
            "long chains",
            |chains, _| split_short(chains).1.len() as i32,
            &[3, 10, 16, 20],
        ),
        (
            "different sizes",
            |chains, loops| different(chains) + different(loops),
            &[3, 4, 6],
        ),
        (
            "chains",
            |chains, _| chains.len() as i32,
            &[1, 4, 5, 6, 10, 13, 20, 32, 39],
        ),
        (
            "loops",
            |_, loops| loops.len() as i32,
            &[1, 8, 20, 50, 64, 99],
        ),
        (
            "components",
            |chains, loops| (chains.len() + loops.len()) as i32,
            &[2, 5, 10, 16, 17, 32, 64, 100, 110, 120],
        ),
        (
            "boxes in a chain",
            |chains, _| *chains.last().unwrap_or(&0),
            &[10, 11, 20, 40, 48, 100, 255, 398, 399],
        ),
        (
            "boxes in a loop",
            |_, loops| *loops.last().unwrap_or(&0),
            &[10, 20, 46, 100, 255, 394, 398],
        ),
        (
            "unfinished boxes",
            |chains, loops| chains.iter().chain(loops).sum(),
            &[11, 48, 255, 399],
        ),
        (
            "missing edges",
            |chains, loops| chains.iter().chain(loops).sum::<i32>() + chains.len() as i32,
            &[16, 17, 18, 32, 62, 400, 420, 439],
        ),
        (
            "1-chains",
            |chains, _| chains.partition_point(|&size| size == 1) as i32,
            &[1, 3],
        ),
        (
            "states in the table",
            |chains, loops| ((chains.len() + 1) * (loops.len() + 1)) as i32,
            &[400, 1000, 2500],
        ),
    ];
    for (what, measure, capacities) in measures {
        for &most in capacities {
            registry.on_sizes(
                format!("its room for {what} ends at {most}"),
                move |chains, loops| (measure(chains, loops) <= most).then(|| value(chains, loops)),
            );
        }
    }
    registry.on_sizes(
        "table has room for 38 chains, half the border boxes",
        |chains, loops| (chains.len() <= 38).then(|| value(chains, loops)),
    );
    registry.on_sizes(
        "table of 100 columns lacks one for the last loop",
        |chains, loops| (loops.len() < 100).then(|| value(chains, loops)),
    );
    registry.on_sizes(
        "shifts the margin by 200 to index a table",
        |chains, loops| Some(value(chains, loops)).filter(|v| v.abs() <= 200),
    );
}

fn grid_sizes(registry: &mut Registry) {
    type Size = (&'static str, fn(Grid) -> bool);
    let sizes: [Size; 15] = [
        ("has no room for 21 rows of dots", |grid| grid.rows >= 20),
        ("has no room for 21 columns of dots", |grid| grid.cols >= 20),
        ("has no room for the last box of 20 x 20", |grid| {
            grid.boxes() >= 400
        }),
        ("has no room for 8 rows of dots", |grid| grid.rows >= 7),
        ("has no room for 8 columns of dots", |grid| grid.cols >= 7),
        ("has no room for the last box of 7 x 7", |grid| {
            grid.boxes() >= 49
        }),
        ("has no room for 5 rows of dots", |grid| grid.rows >= 4),
        ("has no room for 5 columns of dots", |grid| grid.cols >= 4),
        ("reads N as one digit", |grid| grid.rows >= 10),
        ("reads M as one digit", |grid| grid.cols >= 10),
        ("sizes its rows by M, and overruns a tall board", |grid| {
            grid.rows > grid.cols
        }),
        (
            "sizes its columns by N, and overruns a wide board",
            |grid| grid.cols > grid.rows,
        ),
        ("survives swapped sides unless N is twice M", |grid| {
            grid.rows >= 2 * grid.cols
        }),
        ("survives swapped sides unless M is twice N", |grid| {
            grid.cols >= 2 * grid.rows
        }),
        ("assumes more than 9 boxes", |grid| grid.boxes() <= 9),
    ];
    for (name, crashes) in sizes {
        registry.crashes_on(name, crashes);
    }
}

fn integers(registry: &mut Registry) {
    registry.on_sizes(
        "halves the boxes of both players before subtracting",
        |chains, loops| {
            let (boxes, margin) = (total(chains) + total(loops), value(chains, loops));
            Some(2 * (boxes / 2 + margin / 2) - boxes)
        },
    );
    type Cast = (&'static str, fn(i32) -> i32);
    let casts: [Cast; 3] = [
        ("a signed byte", |x| i32::from(x as i8)),
        ("an unsigned byte", |x| i32::from(x as u8)),
        ("a byte that saturates", |x| x.clamp(-128, 127)),
    ];
    for (opened, follows) in [(false, false), (false, true), (true, false)] {
        let (first, second) = (kind_name(opened), kind_name(follows));
        let name = format!("after a long {first}, what a last {second} is worth must fit a byte");
        registry.reply_rule(name, move |offer| {
            let ends_so = offer.left.count() == 1 && offer.left.chains.is_empty() == follows;
            let is_narrow = ends_so && offer.is_loop == opened && offer.can_keep();
            let rest = if is_narrow {
                offer.rest % 256
            } else {
                offer.rest
            };
            Offer { rest, ..*offer }.best()
        });
    }
    for (narrow, cast) in casts {
        registry.on_sizes(
            format!("the table's values are {narrow}"),
            move |chains, loops| Some(value_with_table(chains, loops, cast)),
        );
        for affected in AffectedKinds::ALL {
            registry.reply_rule(format!("a {affected}'s size is {narrow}"), move |offer| {
                let size = if affected.covers(offer.is_loop) {
                    cast(offer.size)
                } else {
                    offer.size
                };
                Offer { size, ..*offer }.best()
            });
        }
    }
}

/// These mutants start a maximum, or end a list, with a number that real values can pass.
fn sentinels(registry: &mut Registry) {
    registry.on_sizes("starts the best opening at minus 255", |chains, loops| {
        Some(value_with_table(chains, loops, |v| v.max(-255)))
    });
    for bound in [0, 1, 9, 11, 40, 48, 100, 200, 256, 390, 397, 399] {
        registry.on_sizes(
            format!("the opener's best starts at {}", -bound),
            move |chains, loops| Some(value_with_table(chains, loops, |value| value.max(-bound))),
        );
    }
    for bound in [1, 6, 9, 40, 46, 100, 256, 390, 397] {
        registry.reply_rule(
            format!("the reply's best starts at {}", -bound),
            move |offer| offer.best().max(-bound),
        );
    }
    for is_loop in [false, true] {
        for size in [0, 100, 255] {
            registry.on_sizes(
                format!(
                    "a {} of {size} marks the end of its list, and can be opened",
                    kind_name(is_loop)
                ),
                move |chains, loops| {
                    let reply = |offer: &Offer| {
                        let exhausted = if is_loop {
                            offer.left.loops.is_empty()
                        } else {
                            offer.left.chains.is_empty()
                        };
                        if exhausted && offer.is_loop != is_loop {
                            offer.best().min(size)
                        } else {
                            offer.best()
                        }
                    };
                    Some(value_with_reply(chains, loops, reply))
                },
            );
        }
    }
}

/// Counts the different sizes in a sorted list.
fn different(sizes: &[i32]) -> i32 {
    sizes.chunk_by(i32::eq).count() as i32
}
