//! Slips in the constants, signs and thresholds of the recurrence.

use super::family::{Family, Scope, kind, sized, with_choice};
use crate::game::solve::Offer;
use crate::game::value;

pub fn add(family: &mut Family) {
    prices(family);
    signs(family);
    printing(family);
}

/// The best reply, if keeping control had this price.
pub fn priced(offer: &Offer, price: i32) -> i32 {
    offer.take_all().max(offer.size - price - offer.rest)
}

fn prices(family: &mut Family) {
    for (is_loop, prices) in [
        (false, &[0, 1, 2, 3, 5, 6, 8][..]),
        (true, &[0, 2, 4, 5, 6, 7, 9, 10, 12, 16]),
    ] {
        for &price in prices {
            family.reply(
                format!("keeping control in a {} costs {price}", kind(is_loop)),
                move |offer| {
                    if offer.is_loop == is_loop && offer.can_keep() {
                        priced(offer, price)
                    } else {
                        offer.best()
                    }
                },
            );
        }
    }
    let all_prices = [
        ("keeping control costs only the boxes handed back", 2, 4),
        ("the prices of chain and loop are swapped", 8, 4),
    ];
    for (name, chain, in_loop) in all_prices {
        family.reply(name, move |offer| {
            if offer.can_keep() {
                priced(offer, if offer.is_loop { in_loop } else { chain })
            } else {
                offer.best()
            }
        });
    }
    for (is_loop, sizes) in [(false, [3, 4, 5]), (true, [4, 6, 8])] {
        for size in sizes {
            let (it, is_it) = (sized(size, is_loop), move |offer: &Offer| {
                offer.is_loop == is_loop && offer.size == size
            });
            for change in [-2, 2] {
                family.reply(
                    format!("the price of control in {it} is off by {change:+}"),
                    move |offer| {
                        if is_it(offer) {
                            priced(offer, offer.price() + change)
                        } else {
                            offer.best()
                        }
                    },
                );
            }
            family.keeps(format!("control cannot be kept in {it}"), move |offer| {
                is_it(offer).then_some(false)
            });

            family.keeps(
                format!("control is always kept in {it} that is not the last"),
                move |offer| is_it(offer).then_some(offer.left.count() > 0),
            );
        }
    }
    for (is_loop, sizes) in [(false, [4, 5, 6, 7]), (true, [6, 8, 10, 12])] {
        for size in sizes {
            family.keeps(
                format!(
                    "control can be kept only in a {} of more than {size}",
                    kind(is_loop)
                ),
                move |offer| (offer.is_loop == is_loop && offer.size <= size).then_some(false),
            );
        }
    }
    family.reply(
        "the price of control never exceeds the component",
        |offer| {
            if offer.can_keep() {
                priced(offer, offer.price().min(offer.size))
            } else {
                offer.best()
            }
        },
    );
    family.reply(
        "every even component of 4 or more is priced as a loop",
        |offer| {
            if offer.size >= 4 && offer.size % 2 == 0 {
                priced(offer, 8)
            } else {
                offer.best()
            }
        },
    );
    family.reply(
        "a loop can also be left with two boxes, once it is longer than 4",
        |offer| {
            if offer.is_loop && offer.size > 4 {
                priced(offer, 4)
            } else {
                offer.best()
            }
        },
    );
}

fn signs(family: &mut Family) {
    type Slip = (&'static str, fn(&Offer) -> i32);
    let slips: [Slip; 5] = [
        ("taking all does not pass the duty to open", |offer| {
            (offer.size - offer.rest).max(offer.keep_control())
        }),
        ("keeping control passes the duty to open", |offer| {
            offer
                .take_all()
                .max(offer.size - offer.price() + offer.rest)
        }),
        ("the signs of the rest are swapped", |offer| {
            (offer.size - offer.rest).max(offer.size - offer.price() + offer.rest)
        }),
        ("the reply is the worse of the two", |offer| {
            offer.take_all().min(offer.keep_control())
        }),
        ("control is kept even at the very end", |offer| {
            offer.keep_control()
        }),
    ];
    for scope in Scope::ALL {
        for (name, slip) in slips {
            family.reply(format!("in a long {scope}, {name}"), move |offer| {
                if scope.covers(offer.is_loop) && offer.can_keep() {
                    slip(offer)
                } else {
                    offer.best()
                }
            });
        }
        for change in [-1, 1] {
            family.reply(
                format!("the size of a {scope} is off by {change:+}"),
                move |offer| {
                    let size = offer.size
                        + if scope.covers(offer.is_loop) {
                            change
                        } else {
                            0
                        };
                    Offer { size, ..*offer }.best()
                },
            );
        }
    }
    family.sizes("the opener picks the worse kind", |chains, loops| {
        Some(with_choice(chains, loops, |choice| {
            choice.by_chain.min(choice.by_loop)
        }))
    });
    for base in [-4, -3, -1, 1] {
        family.reply(
            format!("the empty position is worth {base}"),
            move |offer| {
                let rest = if offer.left.count() == 0 {
                    base
                } else {
                    offer.rest
                };
                Offer { rest, ..*offer }.best()
            },
        );
    }
}

fn printing(family: &mut Family) {
    // From the answer and the number of unfinished boxes.
    type Slip = (&'static str, fn(i32, i32) -> i32);
    let slips: [Slip; 7] = [
        ("prints Tamta's margin", |answer, _| -answer),
        ("prints the margin without its sign", |answer, _| {
            answer.abs()
        }),
        ("assumes that Anna never wins", |answer, _| -answer.abs()),
        ("prints at most 0", |answer, _| answer.min(0)),
        ("prints Anna's score alone", |answer, boxes| {
            (answer + boxes) / 2
        }),
        ("prints minus the number of unfinished boxes", |_, boxes| {
            -boxes
        }),
        (
            "mishandles a draw",
            |answer, _| if answer == 0 { -1 } else { answer },
        ),
    ];
    for (name, slip) in slips {
        family.sizes(name, move |chains, loops| {
            Some(slip(value(chains, loops), chains.iter().chain(loops).sum()))
        });
    }
    for constant in [-4, -2, -1, 0, 1] {
        family.sizes(format!("always prints {constant}"), move |_, _| {
            Some(constant)
        });
    }
}
