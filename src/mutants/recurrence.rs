//! Mutants with a wrong constant, sign or threshold in the recurrence.
//!
//! The price of control is what keeping it takes off the margin. It is 4 in a chain and 8 in a
//! loop.

use super::registry::{AffectedKinds, Registry, kind_name, sized_name, value_with_choice};
use crate::game::solve::Offer;
use crate::game::value;

pub fn add(registry: &mut Registry) {
    prices(registry);
    signs(registry);
    printing(registry);
}

/// Gives the margin of the best reply, if keeping control had this price.
pub fn best_at_price(offer: &Offer, price: i32) -> i32 {
    offer.take_all().max(offer.size - price - offer.rest)
}

fn prices(registry: &mut Registry) {
    for (is_loop, prices) in [
        (false, &[0, 1, 2, 3, 5, 6, 8][..]),
        (true, &[0, 2, 4, 5, 6, 7, 9, 10, 12, 16]),
    ] {
        for &price in prices {
            registry.reply_rule(
                format!("keeping control in a {} costs {price}", kind_name(is_loop)),
                move |offer| {
                    if offer.is_loop == is_loop && offer.can_keep() {
                        best_at_price(offer, price)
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
    for (name, of_chain, of_loop) in all_prices {
        registry.reply_rule(name, move |offer| {
            if offer.can_keep() {
                best_at_price(offer, if offer.is_loop { of_loop } else { of_chain })
            } else {
                offer.best()
            }
        });
    }
    for (is_loop, sizes) in [(false, [3, 4, 5]), (true, [4, 6, 8])] {
        for size in sizes {
            let (component, is_affected) = (sized_name(size, is_loop), move |offer: &Offer| {
                offer.is_loop == is_loop && offer.size == size
            });
            for change in [-2, 2] {
                registry.reply_rule(
                    format!("the price of control in {component} is off by {change:+}"),
                    move |offer| {
                        if is_affected(offer) {
                            best_at_price(offer, offer.price() + change)
                        } else {
                            offer.best()
                        }
                    },
                );
            }
            registry.control_rule(
                format!("control cannot be kept in {component}"),
                move |offer| is_affected(offer).then_some(false),
            );

            registry.control_rule(
                format!("control is always kept in {component} that is not the last"),
                move |offer| is_affected(offer).then_some(offer.left.count() > 0),
            );
        }
    }
    for (is_loop, sizes) in [(false, [4, 5, 6, 7]), (true, [6, 8, 10, 12])] {
        for size in sizes {
            registry.control_rule(
                format!(
                    "control can be kept only in a {} of more than {size}",
                    kind_name(is_loop)
                ),
                move |offer| (offer.is_loop == is_loop && offer.size <= size).then_some(false),
            );
        }
    }
    registry.reply_rule(
        "the price of control never exceeds the component",
        |offer| {
            if offer.can_keep() {
                best_at_price(offer, offer.price().min(offer.size))
            } else {
                offer.best()
            }
        },
    );
    registry.reply_rule(
        "every even component of 4 or more is priced as a loop",
        |offer| {
            if offer.size >= 4 && offer.size % 2 == 0 {
                best_at_price(offer, 8)
            } else {
                offer.best()
            }
        },
    );
    registry.reply_rule(
        "a loop can also be left with two boxes, once it is longer than 4",
        |offer| {
            if offer.is_loop && offer.size > 4 {
                best_at_price(offer, 4)
            } else {
                offer.best()
            }
        },
    );
}

fn signs(registry: &mut Registry) {
    type Mistake = (&'static str, fn(&Offer) -> i32);
    let mistakes: [Mistake; 5] = [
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
    for affected in AffectedKinds::ALL {
        for (name, mistake) in mistakes {
            registry.reply_rule(format!("in a long {affected}, {name}"), move |offer| {
                if affected.covers(offer.is_loop) && offer.can_keep() {
                    mistake(offer)
                } else {
                    offer.best()
                }
            });
        }
        for change in [-1, 1] {
            registry.reply_rule(
                format!("the size of a {affected} is off by {change:+}"),
                move |offer| {
                    let size = offer.size
                        + if affected.covers(offer.is_loop) {
                            change
                        } else {
                            0
                        };
                    Offer { size, ..*offer }.best()
                },
            );
        }
    }
    registry.on_sizes("the opener picks the worse kind", |chains, loops| {
        Some(value_with_choice(chains, loops, |choice| {
            choice.by_chain.min(choice.by_loop)
        }))
    });
    for base in [-4, -3, -1, 1] {
        registry.reply_rule(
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

/// These mutants print something other than the answer.
fn printing(registry: &mut Registry) {
    // Each gives the output from the answer and the number of unfinished boxes.
    type Mistake = (&'static str, fn(i32, i32) -> i32);
    let mistakes: [Mistake; 7] = [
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
    for (name, mistake) in mistakes {
        registry.on_sizes(name, move |chains, loops| {
            Some(mistake(
                value(chains, loops),
                chains.iter().chain(loops).sum(),
            ))
        });
    }
    for constant in [-4, -2, -1, 0, 1] {
        registry.on_sizes(format!("always prints {constant}"), move |_, _| {
            Some(constant)
        });
    }
}
