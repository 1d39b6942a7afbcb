//! Boards as pictures and as text. Whatever a colour says, a line style or a letter says too.

use super::play::{Move, Player};
use crate::package::problem::{Colour, Picture, Point, Shape};
use dots_and_boxes::game::{Board, Component, Grid, Position, Side};

pub const LEGEND: &str = "A solid line runs through each chain and a dashed line through each loop; grey boxes are finished. \
     In a profile, 4x9 means nine of size 4.";

const INK: Colour = 0x1c1c1c;
const WHITE: Colour = 0xffffff;
const FINISHED: Colour = 0xd9d9d9;
/// A light fill with a dark line for it.
type Tint = (Colour, Colour);
const CHAINS: [Tint; 3] = [
    (0xcfe5fa, 0x0b5cad),
    (0xcdeedd, 0x0b6e4a),
    (0xe0dcf7, 0x5443a8),
];
const LOOPS: [Tint; 3] = [
    (0xffe2b8, 0xa34f00),
    (0xfbd5dc, 0xa8233f),
    (0xfaf3b5, 0x736300),
];

/// The two dots of an edge, each as row and column.
pub fn ends_of(grid: Grid, edge: usize) -> [(usize, usize); 2] {
    match edge.checked_sub(grid.horizontal_edges()) {
        None => [0, 1].map(|step| (edge / grid.cols, edge % grid.cols + step)),
        Some(edge) => [0, 1].map(|step| (edge / (grid.cols + 1) + step, edge % (grid.cols + 1))),
    }
}

struct Sheet<'a> {
    board: &'a Board,
    /// The side of a box.
    unit: i32,
    shapes: Vec<Shape>,
}

impl<'a> Sheet<'a> {
    fn new(board: &'a Board, unit: i32) -> Self {
        let mut sheet = Sheet {
            board,
            unit,
            shapes: Vec::new(),
        };
        sheet.fill(
            (0..board.grid().boxes()).filter(|&at| board.gaps(at).next().is_none()),
            FINISHED,
        );
        sheet
    }

    fn dot(&self, (row, col): (usize, usize)) -> Point {
        let margin = self.unit / 2;
        (
            margin + col as i32 * self.unit,
            margin + row as i32 * self.unit,
        )
    }

    fn corner(&self, at: usize) -> Point {
        self.dot((at / self.board.grid().cols, at % self.board.grid().cols))
    }

    fn centre(&self, at: usize) -> Point {
        (
            self.corner(at).0 + self.unit / 2,
            self.corner(at).1 + self.unit / 2,
        )
    }

    fn edge(&self, edge: usize) -> Vec<Point> {
        ends_of(self.board.grid(), edge)
            .map(|end| self.dot(end))
            .into()
    }

    fn fill(&mut self, boxes: impl IntoIterator<Item = usize>, colour: Colour) {
        let corners: Vec<Point> = boxes.into_iter().map(|at| self.corner(at)).collect();
        if !corners.is_empty() {
            self.shapes.push(Shape::Squares {
                corners,
                side: self.unit,
                colour,
            });
        }
    }

    fn stroke(&mut self, lines: Vec<Vec<Point>>, width: i32, colour: Colour, dashed: bool) {
        if !lines.is_empty() {
            self.shapes.push(Shape::Lines {
                lines,
                width,
                colour,
                dashed,
            });
        }
    }

    /// A number on a disc.
    fn badge(&mut self, at: Point, number: usize, disc: Colour, colour: Colour) {
        let size = (self.unit * 3 / 10).clamp(10, 13) - if number > 99 { 1 } else { 0 };
        let reach = number.ilog10() as i32 * size / 3;
        self.stroke(
            vec![vec![(at.0 - reach, at.1), (at.0 + reach, at.1)]],
            size + 3,
            disc,
            false,
        );
        self.shapes.push(Shape::Text {
            at,
            text: number.to_string(),
            size,
            colour,
        });
    }

    /// The edges that are drawn, the board's own and these.
    fn walls(&mut self, more: &[&Move]) {
        let drawn = (0..self.board.grid().edges()).filter(|&edge| !self.board.missing()[edge]);
        let lines = drawn
            .chain(more.iter().map(|step| step.edge))
            .map(|edge| self.edge(edge))
            .collect();
        self.stroke(lines, (self.unit / 16).max(2), INK, false);
    }

    fn dots(&mut self) {
        let Grid { rows, cols } = self.board.grid();
        let dots = (0..=rows).flat_map(|row| (0..=cols).map(move |col| (row, col)));
        self.stroke(
            dots.map(|dot| vec![self.dot(dot); 2]).collect(),
            (self.unit / 6).max(4),
            INK,
            false,
        );
    }

    /// Through the middle of a component, and for a chain a little off the board at both ends.
    fn thread(&self, component: &Component) -> Vec<Point> {
        let mut points: Vec<Point> = component.boxes.iter().map(|&at| self.centre(at)).collect();
        let outside = |(x, y): Point, side: Side| {
            let (right, down) = [(0, -1), (1, 0), (0, 1), (-1, 0)][side as usize];
            (x + right * self.unit * 4 / 5, y + down * self.unit * 4 / 5)
        };
        let (first, last) = (points[0], points[points.len() - 1]);
        match component.ends {
            Some([entry, exit]) => {
                points = [
                    vec![outside(first, entry)],
                    points,
                    vec![outside(last, exit)],
                ]
                .concat()
            }
            None => points.push(first),
        }
        points
    }

    fn finish(self, description: String) -> Picture {
        let Grid { rows, cols } = self.board.grid();
        let shapes = self
            .shapes
            .into_iter()
            .map(|shape| ((0, 0), shape))
            .collect();
        Picture {
            width: (cols as i32 + 1) * self.unit,
            height: (rows as i32 + 1) * self.unit,
            description,
            shapes,
        }
    }
}

/// The side of a box that makes a board about `pixels` wide or high.
pub fn unit_for(grid: Grid, pixels: i32) -> i32 {
    (pixels / (grid.rows.max(grid.cols) as i32 + 1) / 2 * 2).clamp(18, 48)
}

#[derive(Clone, Copy)]
pub enum Label {
    Size,
    /// Its place in the list of components, from 1.
    Number,
}

pub fn components(position: &Position, unit: i32, label: Label) -> Picture {
    let mut sheet = Sheet::new(&position.board, unit);
    let tint = |index: usize| {
        if position.components[index].is_loop() {
            LOOPS[index % 3]
        } else {
            CHAINS[index % 3]
        }
    };
    for (index, component) in position.components.iter().enumerate() {
        sheet.fill(component.boxes.iter().copied(), tint(index).0);
        sheet.stroke(
            vec![sheet.thread(component)],
            (unit / 16).max(1),
            tint(index).1,
            component.is_loop(),
        );
    }
    sheet.walls(&[]);
    sheet.dots();
    for (index, Component { boxes, .. }) in position.components.iter().enumerate() {
        let number = if matches!(label, Label::Size) {
            boxes.len()
        } else {
            index + 1
        };
        sheet.badge(sheet.centre(boxes[0]), number, tint(index).1, WHITE);
    }
    let Grid { rows, cols } = position.board.grid();
    sheet.finish(format!("A {rows} x {cols} board with {}", position.profile))
}

/// The board after `moves`, with each box's owner. The moves from `first_new` on are numbered.
pub fn position(board: &Board, unit: i32, moves: &[&Move], first_new: usize) -> Picture {
    let mut sheet = Sheet::new(board, unit);
    let tint = |player| {
        if player == Player::Anna {
            CHAINS[0]
        } else {
            LOOPS[0]
        }
    };
    for player in [Player::Anna, Player::Tamta] {
        let owned = || {
            moves
                .iter()
                .filter(|step| step.player == player)
                .flat_map(|step| step.completes.iter().copied())
        };
        sheet.fill(owned(), tint(player).0);
        for at in owned() {
            let text = format!("{player:?}")[..1].into();
            sheet.shapes.push(Shape::Text {
                at: sheet.centre(at),
                text,
                size: unit * 3 / 8,
                colour: tint(player).1,
            });
        }
    }
    sheet.walls(&moves[..first_new]);
    for player in [Player::Anna, Player::Tamta] {
        let lines = moves[first_new..]
            .iter()
            .filter(|step| step.player == player)
            .map(|step| sheet.edge(step.edge));
        sheet.stroke(
            lines.collect(),
            (unit / 16).max(2),
            tint(player).1,
            player == Player::Tamta,
        );
    }
    sheet.dots();
    for (index, step) in moves.iter().enumerate().skip(first_new) {
        let ends = sheet.edge(step.edge);
        let (light, dark) = tint(step.player);
        let (disc, colour) = if step.player == Player::Anna {
            (dark, WHITE)
        } else {
            (light, dark)
        };
        sheet.badge(
            ((ends[0].0 + ends[1].0) / 2, (ends[0].1 + ends[1].1) / 2),
            index + 1,
            disc,
            colour,
        );
    }
    sheet.finish(format!("The board after {} moves", moves.len()))
}

/// Each unfinished box shows the number of its component.
pub fn text(position: &Position) -> String {
    let (board, grid) = (&position.board, position.board.grid());
    let mut labels = vec![" . ".to_string(); grid.boxes()];
    for (component, number) in position.components.iter().zip(1..) {
        for &at in &component.boxes {
            labels[at] = format!("{number:^3}");
        }
    }
    let mark = |at, side, drawn: &'static str| {
        if board.missing()[grid.edge(at, side)] {
            &"   "[..drawn.len()]
        } else {
            drawn
        }
    };
    let row = |row: usize| row * grid.cols..(row + 1) * grid.cols;
    let rule = |at_row, side| {
        row(at_row)
            .map(|at| format!("+{}", mark(at, side, "---")))
            .collect::<String>()
            + "+"
    };
    let mut lines = vec![rule(0, Side::Top)];
    for at_row in 0..grid.rows {
        let boxes: String = row(at_row)
            .map(|at| format!("{}{}", labels[at], mark(at, Side::Right, "|")))
            .collect();
        lines.push(format!(
            "{}{}",
            mark(at_row * grid.cols, Side::Left, "|"),
            boxes.trim_end()
        ));
        lines.push(rule(at_row, Side::Bottom));
    }
    lines.join("\n")
}
