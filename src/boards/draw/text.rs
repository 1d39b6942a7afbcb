//! Draws a board in ASCII, for the terminal.

use dots_and_boxes::game::{Position, Side};

/// Draws the board. An unfinished box shows its component's number, and a finished one a dot.
pub fn text(position: &Position) -> String {
    let (board, grid) = (&position.board, position.board.grid());
    let mut labels = vec![" . ".to_string(); grid.boxes()];
    for (component, number) in position.components.iter().zip(1..) {
        for &at in &component.boxes {
            labels[at] = format!("{number:^3}");
        }
    }
    let edge = |at, side| match (side, board.missing()[grid.edge(at, side)]) {
        (Side::Top | Side::Bottom, false) => "---",
        (Side::Top | Side::Bottom, true) => "   ",
        (Side::Left | Side::Right, false) => "|",
        (Side::Left | Side::Right, true) => " ",
    };
    let boxes_of = |row: usize| row * grid.cols..(row + 1) * grid.cols;
    let line_of_dots = |row, side| {
        let edges: Vec<&str> = boxes_of(row).map(|at| edge(at, side)).collect();
        format!("+{}+", edges.join("+"))
    };
    let mut lines = vec![line_of_dots(0, Side::Top)];
    for row in 0..grid.rows {
        let mut line = edge(row * grid.cols, Side::Left).to_string();
        for at in boxes_of(row) {
            line += &labels[at];
            line += edge(at, Side::Right);
        }
        lines.push(line.trim_end().into());
        lines.push(line_of_dots(row, Side::Bottom));
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_edges_are_gaps_and_boxes_show_their_components() {
        let board = "2 3 011 100 111 0101 1101".parse().unwrap();
        let lines = [
            "+   +---+---+",
            "  1 | 2   2 |",
            "+---+   +   +",
            "| . | 2   2 |",
            "+---+---+---+",
        ];
        assert_eq!(text(&Position::new(board)), lines.join("\n"));
    }
}
