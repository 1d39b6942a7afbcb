//! Slips in finding the components on the board and in telling chains from loops.

use super::Family;
use crate::game::{Component, Grid, Position, Side, value};

/// The sizes as a mutant believes them to be.
#[derive(Default)]
pub struct Belief([Vec<i32>; 2]);

impl Belief {
    pub fn add(&mut self, size: usize, is_loop: bool) {
        self.0[usize::from(is_loop)].push(size as i32);
    }

    pub fn add_as_it_is(&mut self, component: &Component) {
        self.add(component.boxes.len(), component.is_loop());
    }

    pub fn answer(mut self) -> Option<i32> {
        self.0.iter_mut().for_each(|list| list.sort_unstable());
        Some(value(&self.0[0], &self.0[1]))
    }
}

/// What becomes of a component that is misread.
#[derive(Clone, Copy)]
enum Fate {
    OtherKind,
    Lost,
    Twice,
    Resized(isize),
}

impl Family {
    fn misreads(
        &mut self,
        name: impl Into<String>,
        fate: Fate,
        which: impl Fn(&Component, &Position) -> bool + Send + Sync + 'static,
    ) {
        self.board(name, move |position| {
            let mut belief = Belief::default();
            for component in &position.components {
                let (size, is_loop) = (component.boxes.len(), component.is_loop());
                match fate {
                    _ if !which(component, position) => belief.add(size, is_loop),
                    Fate::OtherKind => belief.add(size, !is_loop),
                    Fate::Lost => {}
                    Fate::Twice => (0..2).for_each(|_| belief.add(size, is_loop)),
                    Fate::Resized(change) => {
                        belief.add(size.saturating_add_signed(change), is_loop)
                    }
                }
            }
            belief.answer()
        });
    }
}

fn on_side(position: &Position, at: usize, side: Side) -> bool {
    position.board.grid().behind(at, side).is_none()
}

fn touches(component: &Component, position: &Position, side: Side) -> bool {
    component
        .boxes
        .iter()
        .any(|&at| on_side(position, at, side))
}

fn on_border(component: &Component, position: &Position) -> bool {
    Side::ALL
        .iter()
        .any(|&side| touches(component, position, side))
}

fn ends_on(component: &Component, sides: &[Side]) -> bool {
    component
        .ends
        .is_some_and(|ends| ends.iter().all(|end| sides.contains(end)))
}

pub fn add(family: &mut Family) {
    each_side(family);
    kinds(family);
    walks(family);
    joins(family);
    finished_boxes(family);
}

fn each_side(family: &mut Family) {
    for (index, side) in Side::ALL.into_iter().enumerate() {
        let (next, name) = (Side::ALL[(index + 1) % 4], side.name());
        let mut blind = vec![
            (format!("the {name}"), vec![side]),
            (format!("the {name} and {}", next.name()), vec![side, next]),
        ];
        blind.push((
            format!("all but the {name}"),
            Side::ALL
                .into_iter()
                .filter(|&other| other != side)
                .collect(),
        ));
        if index < 2 {
            blind.push((
                format!("the {name} and {}", side.opposite().name()),
                vec![side, side.opposite()],
            ));
        }
        for (words, sides) in blind {
            for (fate, becomes) in [(Fate::OtherKind, "taken for a loop"), (Fate::Lost, "lost")] {
                let sides = sides.clone();
                family.misreads(
                    format!("exits on {words} are not seen, and such a chain is {becomes}"),
                    fate,
                    move |c, _| ends_on(c, &sides),
                );
            }
        }
        let exits = move |component: &Component, _: &Position| {
            component.ends.is_some_and(|ends| ends.contains(&side))
        };
        family.misreads(
            format!("a chain needs two seen exits, and those on the {name} are not seen"),
            Fate::OtherKind,
            exits,
        );
        family.misreads(
            format!("a step off the {name} counts as a box"),
            Fate::Resized(1),
            exits,
        );
        family.misreads(
            format!("a loop along the {name} is taken for a chain"),
            Fate::OtherKind,
            move |c, s| c.is_loop() && touches(c, s, side),
        );
        family.misreads(
            format!("a loop along the {name} is lost"),
            Fate::Lost,
            move |c, s| c.is_loop() && touches(c, s, side),
        );
        family.misreads(
            format!("no search starts in the {name} line of boxes"),
            Fate::Lost,
            move |c, position| c.boxes.iter().all(|&at| on_side(position, at, side)),
        );
    }
}

fn kinds(family: &mut Family) {
    family.misreads(
        "a loop on the border is taken for a chain",
        Fate::OtherKind,
        |c, position| c.is_loop() && on_border(c, position),
    );
    family.misreads(
        "a loop off the border is lost",
        Fate::Lost,
        |c, position| !on_border(c, position),
    );
    family.misreads(
        "a loop through a corner box is taken for a chain",
        Fate::OtherKind,
        |c, position| {
            c.is_loop()
                && c.boxes.iter().any(|&at| {
                    Side::ALL
                        .iter()
                        .filter(|&&side| on_side(position, at, side))
                        .count()
                        == 2
                })
        },
    );
    family.misreads(
        "every loop is taken for a chain",
        Fate::OtherKind,
        |c, _| c.is_loop(),
    );
    family.misreads(
        "every chain is taken for a loop",
        Fate::OtherKind,
        |c, _| !c.is_loop(),
    );
    family.misreads("loops are never looked for", Fate::Lost, |c, _| c.is_loop());
    family.misreads("a 4-loop is taken for a chain", Fate::OtherKind, |c, _| {
        c.is_loop() && c.boxes.len() == 4
    });
    family.misreads("only 2 x 2 squares are loops", Fate::OtherKind, |c, _| {
        c.is_loop() && c.boxes.len() > 4
    });
    family.misreads(
        "the step back to the box before closes a loop",
        Fate::OtherKind,
        |c, _| !c.is_loop() && c.boxes.len() > 1,
    );
    family.misreads(
        "a chain whose end boxes touch is taken for a loop",
        Fate::OtherKind,
        |c, position| {
            let (first, last) = (c.boxes[0], c.boxes[c.boxes.len() - 1]);
            !c.is_loop()
                && c.boxes.len() > 2
                && Side::ALL
                    .iter()
                    .any(|&side| position.board.grid().behind(first, side) == Some(last))
        },
    );
    family.misreads(
        "a chain needs its ends on different sides",
        Fate::OtherKind,
        |c, _| c.ends.is_some_and(|[a, b]| a == b),
    );
    family.misreads(
        "a chain that crosses the board is found twice",
        Fate::Twice,
        |c, _| c.ends.is_some_and(|[a, b]| a == b.opposite()),
    );
    family.misreads(
        "the corner box with two exits counts as one exit, and so as a loop",
        Fate::OtherKind,
        |c, _| c.boxes.len() == 1,
    );
    for (side, name) in [
        (Side::Bottom, "bottom is tested against M"),
        (Side::Right, "right is tested against N"),
    ] {
        family.misreads(
            format!("the {name}, so its exits are not seen"),
            Fate::OtherKind,
            move |c, position| {
                position.board.grid().rows != position.board.grid().cols && ends_on(c, &[side])
            },
        );
    }
}

fn walks(family: &mut Family) {
    family.misreads("each chain is found from both ends", Fate::Twice, |c, _| {
        !c.is_loop()
    });
    family.misreads(
        "a 1-chain is found from both its exits",
        Fate::Twice,
        |c, _| c.boxes.len() == 1,
    );
    family.misreads("no search starts in the first box", Fate::Lost, |c, _| {
        c.boxes == [0]
    });
    family.misreads(
        "no search starts in the last box",
        Fate::Lost,
        |c, position| c.boxes == [position.board.grid().boxes() - 1],
    );
    family.misreads("a 1-chain is lost", Fate::Lost, |c, _| c.boxes.len() == 1);
    family.misreads(
        "a chain's size is its number of edges",
        Fate::Resized(1),
        |c, _| !c.is_loop(),
    );
    family.misreads(
        "both steps off the board count as boxes",
        Fate::Resized(2),
        |c, _| !c.is_loop(),
    );
    family.misreads(
        "a loop's first box is counted twice",
        Fate::Resized(1),
        |c, _| c.is_loop(),
    );
    family.misreads(
        "a loop's last box is not counted",
        Fate::Resized(-1),
        |c, _| c.is_loop(),
    );
    family.misreads(
        "a component inside a loop is lost",
        Fate::Lost,
        |c, position| {
            let (cols, at) = (position.board.grid().cols, c.boxes[0]);
            // A ray to the left crosses a surrounding loop an odd number of times.
            let crossings = |other: &Component| {
                (at - at % cols..at)
                    .filter(|left| other.edges.contains(&(left + cols)))
                    .count()
            };
            c.is_loop()
                && position.components.iter().any(|other| {
                    other.is_loop() && other.boxes[0] != at && crossings(other) % 2 == 1
                })
        },
    );
    family.board(
        "a walk that starts inside a chain goes one way only",
        |position| {
            let mut belief = Belief::default();
            for component in &position.components {
                let size = component.boxes.len();
                match (0..size).min_by_key(|&index| component.boxes[index]) {
                    Some(start) if !component.is_loop() && start > 0 && start + 1 < size => {
                        belief.add(start, false);
                        belief.add(size - start, false);
                    }
                    _ => belief.add_as_it_is(component),
                }
            }
            belief.answer()
        },
    );
    for (name, sticks) in [
        ("once a chain is found, all that follows is a chain", false),
        ("once a loop is found, all that follows is a loop", true),
    ] {
        family.board(name, move |position| {
            let (mut belief, mut stuck) = (Belief::default(), false);
            for component in &position.components {
                stuck |= component.is_loop() == sticks;
                belief.add(component.boxes.len(), stuck == sticks);
            }
            belief.answer()
        });
    }
    family.board(
        "the count of boxes is not reset between components",
        |position| {
            let (mut belief, mut total) = (Belief::default(), 0);
            for component in &position.components {
                total += component.boxes.len();
                belief.add(total, component.is_loop());
            }
            belief.answer()
        },
    );
}

/// A flood fill that takes `step` from each unfinished box, besides following the missing edges.
fn flood(
    position: &Position,
    step: impl Fn(Grid, usize, Side, bool) -> Option<usize>,
) -> Option<i32> {
    let (grid, all) = (position.board.grid(), &position.components);
    let mut owner = vec![None; grid.boxes()];
    for (index, component) in all.iter().enumerate() {
        component
            .boxes
            .iter()
            .for_each(|&at| owner[at] = Some(index));
    }
    let mut group: Vec<usize> = (0..all.len()).collect();
    for (at, side) in (0..grid.boxes()).flat_map(|at| Side::ALL.map(|side| (at, side))) {
        let to = step(
            grid,
            at,
            side,
            position.board.missing()[grid.edge(at, side)],
        )
        .and_then(|to| *owner.get(to)?);
        if let Some((from, to)) = owner[at]
            .zip(to)
            .map(|(from, to)| (group[from], group[to]))
            .filter(|(from, to)| from != to)
        {
            group
                .iter_mut()
                .filter(|group| **group == from)
                .for_each(|group| *group = to);
        }
    }
    let mut belief = Belief::default();
    for leader in (0..all.len()).filter(|&index| group[index] == index) {
        let members = || {
            all.iter()
                .zip(&group)
                .filter(|(_, group)| **group == leader)
                .map(|(component, _)| component)
        };
        belief.add(
            members().map(|c| c.boxes.len()).sum(),
            members().all(Component::is_loop),
        );
    }
    belief.answer()
}

fn joins(family: &mut Family) {
    for side in [Side::Right, Side::Bottom] {
        family.board(
            format!("the flood fill passes drawn edges to the {}", side.name()),
            move |position| {
                flood(position, |grid, at, towards, _| {
                    grid.behind(at, side).filter(|_| towards == side)
                })
            },
        );
    }
    family.board("an exit on the right leads into the next row", |position| {
        flood(position, |_, at, side, missing| {
            (missing && side == Side::Right).then_some(at + 1)
        })
    });
    family.board(
        "an exit on the left leads into the row before",
        |position| {
            flood(position, |_, at, side, missing| {
                at.checked_sub(1).filter(|_| missing && side == Side::Left)
            })
        },
    );
    family.board(
        "an exit on the top wraps round to the last row",
        |position| {
            flood(position, |grid, at, side, missing| {
                (missing && side == Side::Top)
                    .then_some((at + grid.boxes() - grid.cols) % grid.boxes())
            })
        },
    );
    family.board("boxes are numbered N * row + column", |position| {
        flood(position, |grid, at, side, _| {
            (side == Side::Top && at % grid.cols >= grid.rows).then(|| at + grid.cols - grid.rows)
        })
    });
    family.sizes("the outside joins all chains into one", |chains, loops| {
        Some(value(&[chains.iter().sum()][..chains.len().min(1)], loops))
    });
}

fn finished_boxes(family: &mut Family) {
    type Place = (&'static str, fn(&Position, usize) -> bool);
    let places: [Place; 3] = [
        ("", |_, _| true),
        (" on the border", |position, at| {
            Side::ALL.iter().any(|&side| on_side(position, at, side))
        }),
        (" off the border", |position, at| {
            !Side::ALL.iter().any(|&side| on_side(position, at, side))
        }),
    ];
    let finished = |position: &Position, place: fn(&Position, usize) -> bool| {
        (0..position.board.grid().boxes())
            .filter(|&at| position.board.gaps(at).next().is_none() && place(position, at))
            .count()
    };
    for (words, place) in places {
        for (size, is_loop) in [(1, false), (0, false), (1, true), (0, true)] {
            family.board(
                format!(
                    "a finished box{words} is a {} of {size}",
                    super::kind(is_loop)
                ),
                move |position| {
                    let mut belief = Belief::default();
                    position
                        .components
                        .iter()
                        .for_each(|component| belief.add_as_it_is(component));
                    (0..finished(position, place)).for_each(|_| belief.add(size, is_loop));
                    belief.answer()
                },
            );
        }
    }
    let count =
        |position: &Position| (position.board.grid().boxes() - position.profile.boxes()) as i32;
    family.board("finished boxes go to Tamta", move |position| {
        Some(position.answer - count(position))
    });
    family.board(
        "an odd number of finished boxes changes who opens",
        move |position| Some(position.answer * (1 - count(position) % 2 * 2)),
    );
    family.board("crashes when no box is finished", move |position| {
        (count(position) > 0).then_some(position.answer)
    });
}
