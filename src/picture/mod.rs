//! A small vector drawing, kept as a display list of lines, squares and text.
//!
//! The same list is written as SVG for pages, as PDF for TeX, and as PNG for judges that take
//! neither. So a figure looks the same in every output.

mod glyphs;
mod pdf;
mod png;
mod svg;

/// A point is `(x, y)`. The origin is at the top left, and y grows downwards.
pub type Point = (i32, i32);

/// A colour is written as `0xRRGGBB`.
pub type Colour = u32;

pub enum Shape {
    /// Polylines with round ends. A line that stays at one point is drawn as a dot.
    Lines {
        lines: Vec<Vec<Point>>,
        width: i32,
        colour: Colour,
        dashed: bool,
    },
    /// Filled squares. Each is given by its top left corner.
    Squares {
        corners: Vec<Point>,
        side: i32,
        colour: Colour,
    },
    /// Bold ASCII text, centred on the point `at`.
    Text {
        at: Point,
        text: String,
        size: i32,
        colour: Colour,
    },
}

pub struct Picture {
    pub width: i32,
    pub height: i32,
    /// Screen readers say this in place of the picture.
    pub description: String,
    /// Each shape is moved by its offset. Later shapes cover earlier ones.
    pub shapes: Vec<(Point, Shape)>,
}

impl Picture {
    /// Lays the pictures out in a grid that has `per_row` columns.
    pub fn arrange(pictures: Vec<Picture>, per_row: usize, description: String) -> Picture {
        let largest = |side: fn(&Picture) -> i32| pictures.iter().map(side).max().unwrap_or(0);
        let width = largest(|picture| picture.width) + 12;
        let height = largest(|picture| picture.height);
        let columns = per_row.min(pictures.len()) as i32;
        let rows = pictures.len().div_ceil(per_row) as i32;
        let mut shapes = Vec::new();
        for (picture, index) in pictures.into_iter().zip(0..) {
            let (left, top) = (index % columns * width + 6, index / columns * height);
            let moved = |((x, y), shape)| ((x + left, y + top), shape);
            shapes.extend(picture.shapes.into_iter().map(moved));
        }
        Picture {
            width: columns * width,
            height: rows * height,
            description,
            shapes,
        }
    }
}

impl Shape {
    fn rgb(&self) -> [u8; 3] {
        let (Shape::Lines { colour, .. }
        | Shape::Squares { colour, .. }
        | Shape::Text { colour, .. }) = self;
        let [_, parts @ ..] = colour.to_be_bytes();
        parts
    }
}
