//! A drawing as a list of shapes, written as SVG for pages, as PDF for TeX, and as PNG for the
//! judges that take neither.

mod glyphs;
mod pdf;
mod png;
mod svg;

/// From the top left.
pub type Point = (i32, i32);

/// `0xRRGGBB`.
pub type Colour = u32;

pub enum Shape {
    /// Lines through points, with round ends; a line that stays at one point is a dot.
    Lines {
        lines: Vec<Vec<Point>>,
        width: i32,
        colour: Colour,
        dashed: bool,
    },
    /// Squares, by their top left corners.
    Squares {
        corners: Vec<Point>,
        side: i32,
        colour: Colour,
    },
    /// ASCII, in bold, centred on a point.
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
    /// For readers who cannot see it.
    pub description: String,
    /// Each with its offset; later ones cover earlier ones.
    pub shapes: Vec<(Point, Shape)>,
}

impl Picture {
    /// Puts pictures side by side, `per_row` to a row.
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
    /// Red, green and blue.
    fn rgb(&self) -> [u8; 3] {
        let (Shape::Lines { colour, .. }
        | Shape::Squares { colour, .. }
        | Shape::Text { colour, .. }) = self;
        let [_, parts @ ..] = colour.to_be_bytes();
        parts
    }
}
