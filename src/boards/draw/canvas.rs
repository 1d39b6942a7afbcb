//! Turns the boxes, edges and dots of a board into the shapes of a picture.

use crate::package::problem::{Colour, Picture, Point, Shape};
use dots_and_boxes::game::{Board, Component, Grid, Side};

const INK: Colour = 0x1c1c1c;
const FINISHED: Colour = 0xd9d9d9;

/// Returns the two dots of an edge, each as a row and a column.
pub fn ends_of(grid: Grid, edge: usize) -> [(usize, usize); 2] {
    match edge.checked_sub(grid.horizontal_edges()) {
        None => {
            let (row, col) = (edge / grid.cols, edge % grid.cols);
            [(row, col), (row, col + 1)]
        }
        Some(vertical) => {
            let (row, col) = (vertical / (grid.cols + 1), vertical % (grid.cols + 1));
            [(row, col), (row + 1, col)]
        }
    }
}

/// A picture of a board that is being drawn. Later shapes cover earlier ones.
pub struct Canvas<'a> {
    board: &'a Board,
    /// The side of a box, in pixels.
    box_side: i32,
    shapes: Vec<Shape>,
}

impl<'a> Canvas<'a> {
    /// Starts a picture in which the board's finished boxes are grey.
    pub fn new(board: &'a Board, box_side: i32) -> Self {
        let mut canvas = Canvas {
            board,
            box_side,
            shapes: Vec::new(),
        };
        let is_finished = |&at: &usize| board.gaps(at).next().is_none();
        let finished: Vec<usize> = (0..board.grid().boxes()).filter(is_finished).collect();
        canvas.fill(&finished, FINISHED);
        canvas
    }

    fn dot(&self, (row, col): (usize, usize)) -> Point {
        let pixel = |index: usize| self.box_side / 2 + index as i32 * self.box_side;
        (pixel(col), pixel(row))
    }

    fn top_left_of_box(&self, at: usize) -> Point {
        let cols = self.board.grid().cols;
        self.dot((at / cols, at % cols))
    }

    pub fn centre_of_box(&self, at: usize) -> Point {
        let (x, y) = self.top_left_of_box(at);
        (x + self.box_side / 2, y + self.box_side / 2)
    }

    fn ends_of_edge(&self, edge: usize) -> [Point; 2] {
        ends_of(self.board.grid(), edge).map(|end| self.dot(end))
    }

    pub fn middle_of_edge(&self, edge: usize) -> Point {
        let [(x1, y1), (x2, y2)] = self.ends_of_edge(edge);
        ((x1 + x2) / 2, (y1 + y2) / 2)
    }

    pub fn fill(&mut self, boxes: &[usize], colour: Colour) {
        if !boxes.is_empty() {
            self.shapes.push(Shape::Squares {
                corners: boxes.iter().map(|&at| self.top_left_of_box(at)).collect(),
                side: self.box_side,
                colour,
            });
        }
    }

    /// Writes the same letter into each of these boxes.
    pub fn letters(&mut self, boxes: &[usize], letter: &str, colour: Colour) {
        for &at in boxes {
            self.shapes.push(Shape::Text {
                at: self.centre_of_box(at),
                text: letter.into(),
                size: self.box_side * 3 / 8,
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

    /// Writes a number on a disc, which is stretched to fit the digits.
    pub fn badge(&mut self, at: Point, number: usize, disc: Colour, digits: Colour) {
        let size = (self.box_side * 3 / 10).clamp(10, 13) - i32::from(number > 99);
        let stretch = number.ilog10() as i32 * size / 3;
        let line = vec![(at.0 - stretch, at.1), (at.0 + stretch, at.1)];
        self.stroke(vec![line], size + 3, disc, false);
        self.shapes.push(Shape::Text {
            at,
            text: number.to_string(),
            size,
            colour: digits,
        });
    }

    pub fn edges(&mut self, edges: impl Iterator<Item = usize>, colour: Colour, dashed: bool) {
        let lines = edges.map(|edge| self.ends_of_edge(edge).into()).collect();
        self.stroke(lines, (self.box_side / 16).max(2), colour, dashed);
    }

    /// Draws the edges that the board starts with, and those that were `played` since, in black.
    pub fn drawn_edges(&mut self, played: impl IntoIterator<Item = usize>) {
        let missing = self.board.missing();
        let drawn = (0..missing.len()).filter(|&edge| !missing[edge]);
        self.edges(drawn.chain(played), INK, false);
    }

    pub fn dots(&mut self) {
        let Grid { rows, cols } = self.board.grid();
        let dots = (0..=rows).flat_map(|row| (0..=cols).map(move |col| (row, col)));
        let lines = dots.map(|dot| vec![self.dot(dot); 2]).collect();
        self.stroke(lines, (self.box_side / 6).max(4), INK, false);
    }

    /// Draws a line through the centres of a component's boxes. A loop's line is dashed, and a
    /// chain's line runs a little off the board at both ends.
    pub fn line_through(&mut self, component: &Component, colour: Colour) {
        let centres = component.boxes.iter().map(|&at| self.centre_of_box(at));
        let mut points: Vec<Point> = centres.collect();
        let (first, last) = (points[0], points[points.len() - 1]);
        let beyond = |(x, y): Point, side: Side| {
            let distance = self.box_side * 4 / 5;
            match side {
                Side::Top => (x, y - distance),
                Side::Right => (x + distance, y),
                Side::Bottom => (x, y + distance),
                Side::Left => (x - distance, y),
            }
        };
        match component.ends {
            Some([entry, exit]) => {
                points.insert(0, beyond(first, entry));
                points.push(beyond(last, exit));
            }
            None => points.push(first),
        }
        let width = (self.box_side / 16).max(1);
        self.stroke(vec![points], width, colour, component.is_loop());
    }

    pub fn finish(self, description: String) -> Picture {
        let Grid { rows, cols } = self.board.grid();
        let shapes = self.shapes.into_iter();
        Picture {
            width: (cols as i32 + 1) * self.box_side,
            height: (rows as i32 + 1) * self.box_side,
            description,
            shapes: shapes.map(|shape| ((0, 0), shape)).collect(),
        }
    }
}
