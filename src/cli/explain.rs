//! `dab explain`: shows a board's components, what each opening scores, and a best line of play.

use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::submitted;
use crate::boards::play::{self, Move, Opening, Player};
use crate::boards::{draw, figures, playable, positions, rules};
use crate::scoring::valid_input;
use crate::support::files;
use crate::support::table::Table;
use crate::support::text::join;
use anyhow::Result;
use dots_and_boxes::game::Position;
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The board: a file, a test's name such as 037, or `-` for stdin
    file: PathBuf,
    /// Also draw the components and the numbered moves into this file
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    /// Also write a web page on which to play the board against a perfect opponent
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// List every edge that is drawn
    #[arg(long)]
    moves: bool,
}

#[derive(Serialize)]
pub struct Explanation {
    answer: i32,
    subtasks: Vec<u32>,
    chains: Vec<i32>,
    loops: Vec<i32>,
    openings: Vec<OpeningRow>,
    moves: Vec<MoveRow>,
    #[serde(skip)]
    position: Position,
    #[serde(skip)]
    list_moves: bool,
}

/// A component that Anna could open first.
#[derive(Serialize)]
struct OpeningRow {
    /// The component's number in the drawing.
    component: usize,
    kind: &'static str,
    size: usize,
    /// How many boxes Tamta's best reply hands back.
    handed_back: usize,
    /// Anna's boxes minus Tamta's at the end, under best play after this opening.
    value: i32,
    #[serde(skip)]
    reply: String,
}

#[derive(Serialize)]
struct MoveRow {
    player: Player,
    /// The edge's two dots, each as a row and a column.
    edge: [(usize, usize); 2],
    completes: usize,
}

pub fn run(args: Args, context: &Context) -> Result<Explanation> {
    let workspace = context.temporary_workspace()?;
    let manifest = &workspace.package.manifest;
    rules::required(manifest)?;
    let file = submitted::input(context, manifest, &args.file)?;
    let programs = workspace.compiler().programs(manifest.jury())?;
    let jury = workspace.jury(&programs);
    let (input, facts) = valid_input(&jury.validator, &file)?;
    let position = positions::of(&file.name, &input, &jury.reference.answer(&input)?)?;

    if let Some(path) = &args.svg {
        let svg = figures::explanation(&position).svg().into_string();
        files::write(path, svg.as_bytes())?;
    }
    if let Some(path) = &args.html {
        files::write(path, playable::page(&position).as_bytes())?;
    }
    let opening_row = |opening: &Opening| OpeningRow {
        component: opening.component + 1,
        kind: opening.chain_or_loop(),
        size: opening.size,
        handed_back: opening.handed_back,
        value: opening.margin,
        reply: opening.reply_in_words(Player::Tamta),
    };
    let move_row = |step: &Move| MoveRow {
        player: step.player,
        edge: draw::ends_of(position.board.grid(), step.edge),
        completes: step.completes.len(),
    };
    let (openings, moves) = (play::first_openings(&position), play::best_moves(&position));
    Ok(Explanation {
        answer: position.answer,
        subtasks: manifest.subtasks_of(&facts),
        chains: position.profile.chains().into(),
        loops: position.profile.loops().into(),
        openings: openings.iter().map(opening_row).collect(),
        moves: moves.iter().map(move_row).collect(),
        position,
        list_moves: args.moves,
    })
}

impl Output for Explanation {}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (grid, subtasks) = (self.position.board.grid(), join(&self.subtasks, ", "));
        write!(out, "{} x {}; subtasks: {subtasks}. ", grid.rows, grid.cols)?;
        out.write_str("A number names a box's component; a dot is a finished box.\n\n")?;
        writeln!(out, "{}\n", draw::text(&self.position))?;
        let (chains, loops) = (self.list("chain"), self.list("loop"));
        writeln!(out, "chains: {chains}\nloops: {loops}\n")?;
        if !self.moves.is_empty() {
            writeln!(out, "{}\n", self.openings_table())?;
            writeln!(out, "{}\n", self.rounds_table())?;
            if self.list_moves {
                writeln!(out, "{}\n", self.moves_table())?;
            }
        }
        write!(out, "answer: {}", self.answer)
    }
}

impl Explanation {
    /// Lists the numbers and sizes of the components of one kind.
    fn list(&self, kind: &str) -> String {
        let members = self.openings.iter().filter(|row| row.kind == kind);
        let sizes = members.map(|row| format!("#{} of {}", row.component, row.size));
        let list = join(sizes, ", ");
        if list.is_empty() { "none".into() } else { list }
    }

    /// Gives one row to all components of the same kind and size, since they score the same.
    fn openings_table(&self) -> Table {
        let mut table = Table::new(["if Anna first opens", "reply", "she scores"]);
        let mut rows: Vec<&OpeningRow> = self.openings.iter().collect();
        rows.sort_by_key(|row| (row.kind, row.size));
        rows.dedup_by_key(|row| (row.kind, row.size));
        for row in rows {
            let best = if row.value == self.answer {
                " (best)"
            } else {
                ""
            };
            table.row(format!("a {} of {}", row.kind, row.size));
            table.cell(&row.reply).cell(format!("{}{best}", row.value));
        }
        table
    }

    fn rounds_table(&self) -> Table {
        let mut table = Table::new(["moves", "opening", "reply", "Anna", "Tamta"]);
        let mut played = 0;
        for round in play::best_line(&self.position) {
            let (opener, opening) = (round.opener, round.opening);
            let (number, kind, size) =
                (opening.component + 1, opening.chain_or_loop(), opening.size);
            table.row(format!("{}-{}", played + 1, played + round.moves.len()));
            table.cell(format!("{opener} opens #{number}, a {kind} of {size}"));
            table.cell(opening.reply_in_words(opener.other()));
            table.cell(round.score[0]).cell(round.score[1]);
            played += round.moves.len();
        }
        table
    }

    fn moves_table(&self) -> Table {
        let edge = "edge between dots (row, column)";
        let mut table = Table::new(["move", "player", edge, "completes"]);
        for (step, number) in self.moves.iter().zip(1..) {
            let [from, to] = step.edge;
            table.row(number).cell(step.player);
            table.cell(format!("{from:?} {to:?}")).cell(step.completes);
        }
        table
    }
}
