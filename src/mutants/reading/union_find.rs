//! Mutants that find the components with a faulty union-find over the boxes.

use super::effect::{FoundSizes, best_play};
use super::geometry::{TALL, WIDE, size, size_and_kind};
use crate::game::{Component, Grid, Position, Side};
use crate::mutants::Output;
use crate::mutants::registry::Registry;

#[derive(Clone, Copy, PartialEq)]
enum UnionMistake {
    None,
    /// Sizes are added up in the joins, so boxes with one number count once.
    CountsNumbers,
    CountsByParent,
    JoinsWithoutFind,
    AddsBeforeComparing,
    ExitStaysOnOldRoot,
    ExitOnTheBox(Side),
}

/// Which root stays a root when a box is joined to a later box.
#[derive(Clone, Copy, PartialEq)]
enum Root {
    Later,
    Earlier,
    Larger,
}

#[derive(Clone, Copy)]
struct UnionFind {
    /// This numbers a box, given the grid, its row and its column.
    number: fn(Grid, usize, usize) -> usize,
    mistake: UnionMistake,
    root: Root,
}

const RIGHT: UnionFind = UnionFind {
    number: |grid, row, col| row * grid.cols + col,
    mistake: UnionMistake::None,
    root: Root::Later,
};

pub fn add(registry: &mut Registry) {
    numbers(registry);
    mistakes(registry);
    outside(registry);
}

/// These mutants give the same number to different boxes on some grids.
fn numbers(registry: &mut Registry) {
    type Numbering = (
        &'static str,
        fn(Grid) -> bool,
        fn(Grid, usize, usize) -> usize,
    );
    let numberings: [Numbering; 8] = [
        ("N * row + column", WIDE.1, |grid, row, col| {
            grid.rows * row + col
        }),
        (
            "(N + 1) * row + column",
            |grid| grid.cols > grid.rows + 1,
            |grid, row, col| (grid.rows + 1) * row + col,
        ),
        (
            "(N + 2) * row + column",
            |grid| grid.cols > grid.rows + 2,
            |grid, row, col| (grid.rows + 2) * row + col,
        ),
        ("row + M * column", TALL.1, |grid, row, col| {
            row + grid.cols * col
        }),
        (
            "row + (M + 1) * column",
            |grid| grid.rows > grid.cols + 1,
            |grid, row, col| row + (grid.cols + 1) * col,
        ),
        (
            "19 * row + column",
            |grid| grid.cols > 19,
            |_, row, col| 19 * row + col,
        ),
        (
            "row + 19 * column",
            |grid| grid.rows > 19,
            |_, row, col| row + 19 * col,
        ),
        (
            "10 * row + column",
            |grid| grid.cols > 10,
            |_, row, col| 10 * row + col,
        ),
    ];
    for (words, grids, number) in numberings {
        for (counted, mistake) in [
            ("boxes", UnionMistake::None),
            ("numbers", UnionMistake::CountsNumbers),
        ] {
            let name = format!("union-find: a box is {words}, and sizes count {counted}");
            registry.on_grids(name, grids, move |position| {
                UnionFind {
                    number,
                    mistake,
                    ..RIGHT
                }
                .run(position)
            });
        }
    }
}

fn mistakes(registry: &mut Registry) {
    let mut mistakes: Vec<(String, UnionMistake)> = vec![
        (
            "boxes are counted by their parents".into(),
            UnionMistake::CountsByParent,
        ),
        (
            "a box is joined, and not its root".into(),
            UnionMistake::JoinsWithoutFind,
        ),
        (
            "closing a loop doubles its size".into(),
            UnionMistake::AddsBeforeComparing,
        ),
        (
            "the exit flag stays on the old root".into(),
            UnionMistake::ExitStaysOnOldRoot,
        ),
    ];
    for side in Side::ALL {
        let words = format!(
            "an exit on the {} flags the box, and not its root",
            side.name()
        );
        mistakes.push((words, UnionMistake::ExitOnTheBox(side)));
    }
    let roots = [
        ("", Root::Later),
        (" to the earlier box", Root::Earlier),
        (" by size", Root::Larger),
    ];
    for (how, root) in roots {
        for &(ref words, mistake) in &mistakes {
            let run = move |position: &Position| {
                UnionFind {
                    mistake,
                    root,
                    ..RIGHT
                }
                .run(position)
            };
            registry.on_board(format!("union-find{how}: {words}"), run);
        }
    }
}

/// These mutants use a number for the outside that also belongs to a box.
fn outside(registry: &mut Registry) {
    type Number = (&'static str, fn(Grid) -> usize);
    let numbers: [Number; 6] = [
        ("zero", |_| 0),
        ("N * M - 1", |grid| grid.boxes() - 1),
        ("N * N", |grid| grid.rows * grid.rows),
        ("M * M", |grid| grid.cols * grid.cols),
        ("255", |_| 255),
        ("399", |_| 399),
    ];
    for (words, number) in numbers {
        let name = format!("takes the box numbered {words} for the outside");
        registry.on_grids(
            name,
            move |grid| number(grid) < grid.boxes(),
            move |position| {
                let outside = number(position.board.grid());
                let pieces = |component: &Component| {
                    let others = size(component) - 1;
                    match component.boxes.iter().position(|&at| at == outside) {
                        None => [size_and_kind(component), (0, false)],
                        Some(_) if component.is_loop() => [(others, false), (0, false)],
                        Some(before) => [(before as i32, false), (others - before as i32, false)],
                    }
                };
                let pieces = position.components.iter().flat_map(pieces);
                best_play(position, pieces.filter(|&(size, _)| size > 0))
            },
        );
    }
}

#[derive(Clone, Copy)]
struct Node {
    parent: usize,
    size: usize,
    boxes: usize,
    has_exit: bool,
}

fn find(nodes: &mut [Node], mut at: usize) -> usize {
    while nodes[at].parent != at {
        nodes[at].parent = nodes[nodes[at].parent].parent;
        at = nodes[at].parent;
    }
    at
}

impl UnionFind {
    fn run(self, position: &Position) -> Output {
        let (board, grid) = (&position.board, position.board.grid());
        let places = (0..grid.rows).flat_map(|row| (0..grid.cols).map(move |col| (row, col)));
        let numbers: Vec<usize> = places
            .map(|(row, col)| (self.number)(grid, row, col))
            .collect();
        let node = |parent| Node {
            parent,
            size: 1,
            boxes: 0,
            has_exit: false,
        };
        let mut nodes: Vec<Node> = (0..=*numbers.iter().max()?).map(node).collect();

        let mut exits = Vec::new();
        for at in 0..grid.boxes() {
            for side in board.gaps(at) {
                match grid.behind(at, side) {
                    Some(next) if (next > at) == (self.root == Root::Later) => {
                        self.join(&mut nodes, numbers[at], numbers[next])
                    }
                    Some(_) => {}
                    None if self.mistake == UnionMistake::ExitStaysOnOldRoot => {
                        let root = find(&mut nodes, numbers[at]);
                        nodes[root].has_exit = true;
                    }
                    None => exits.push((numbers[at], side)),
                }
            }
        }
        for &at in position
            .components
            .iter()
            .flat_map(|component| &component.boxes)
        {
            let owner = match self.mistake {
                UnionMistake::CountsByParent => nodes[numbers[at]].parent,
                _ => find(&mut nodes, numbers[at]),
            };
            nodes[owner].boxes += 1;
        }
        for (number, side) in exits {
            let root = find(&mut nodes, number);
            let is_misplaced = self.mistake == UnionMistake::ExitOnTheBox(side);
            nodes[if is_misplaced { number } else { root }].has_exit = true;
        }
        let counts_in_joins = matches!(
            self.mistake,
            UnionMistake::CountsNumbers | UnionMistake::AddsBeforeComparing
        );
        let mut found_sizes = FoundSizes::default();
        for node in nodes.iter().filter(|node| node.boxes > 0) {
            found_sizes.add(
                if counts_in_joins {
                    node.size
                } else {
                    node.boxes
                },
                !node.has_exit,
            );
        }
        found_sizes.answer(position)
    }

    fn join(self, nodes: &mut [Node], one: usize, other: usize) {
        let (mut root, mut parent) = (find(nodes, one), find(nodes, other));
        let is_swapped = self.root == Root::Larger && nodes[root].size > nodes[parent].size;
        if is_swapped {
            (root, parent) = (parent, root);
        }
        if root != parent || self.mistake == UnionMistake::AddsBeforeComparing {
            nodes[parent].size += nodes[root].size;
        }
        if root != parent {
            let is_direct = self.mistake == UnionMistake::JoinsWithoutFind;
            let joined = if is_swapped { other } else { one };
            nodes[if is_direct { joined } else { root }].parent = parent;
        }
    }
}

#[test]
fn without_a_mistake_it_is_right() {
    crate::game::for_each_board(Grid { rows: 3, cols: 3 }, &mut |board| {
        let position = Position::new(board);
        for mistake in [UnionMistake::None, UnionMistake::CountsNumbers] {
            assert_eq!(
                UnionFind { mistake, ..RIGHT }.run(&position),
                Some(position.answer)
            );
        }
    });
}
