//! `dab explain`: a board, its components and a best line of play.

use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::submitted;
use crate::boards::draw::{self, Label};
use crate::boards::play::{Move, Player, Round, best_line};
use crate::boards::{positions, rules};
use crate::picture::Picture;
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
    moves: Vec<DrawnEdge>,
    #[serde(skip)]
    position: Position,
    #[serde(skip)]
    rounds: Vec<Round>,
    #[serde(skip)]
    list_moves: bool,
}

#[derive(Serialize)]
struct DrawnEdge {
    player: Player,
    /// Its dots, as row and column.
    edge: [(usize, usize); 2],
    completes: usize,
}

pub fn run(args: Args, context: &Context) -> Result<Explanation> {
    let workspace = context.temporary_workspace()?;
    let manifest = &workspace.package.manifest;
    rules::required(manifest)?;
    let file = submitted::input(context, manifest, &args.file)?;
    let programs = workspace.compiler().programs(manifest.jury())?;
    let (input, facts) = submitted::valid_input(&workspace.validator(&programs), &file)?;
    let answer = workspace.jury(&programs).reference.answer(&input)?;
    let position = positions::of(&file.name, &input, &answer)?;

    let rounds = best_line(&position);
    let moves: Vec<&Move> = rounds.iter().flat_map(|round| &round.moves).collect();
    if let Some(path) = &args.svg {
        let svg = picture(&position, &moves).svg().into_string();
        files::write(path, svg.as_bytes())?;
    }
    let drawn = |step: &&Move| DrawnEdge {
        player: step.player,
        edge: draw::ends_of(position.board.grid(), step.edge),
        completes: step.completes.len(),
    };
    Ok(Explanation {
        answer: position.answer,
        subtasks: manifest.subtasks_of(&facts),
        chains: position.profile.chains().into(),
        loops: position.profile.loops().into(),
        moves: moves.iter().map(drawn).collect(),
        position,
        rounds,
        list_moves: args.moves,
    })
}

fn picture(position: &Position, moves: &[&Move]) -> Picture {
    let components = draw::components(position, 48, Label::Number);
    let game = draw::position(&position.board, 48, moves, 0);
    let (shown, legend) = (&components.description, draw::LEGEND);
    let description = format!("{shown}, and a best line of play. {legend}");
    let is_wide = position.board.grid().cols > 10;
    let per_row = if is_wide { 1 } else { 2 };
    Picture::arrange(vec![components, game], per_row, description)
}

impl Output for Explanation {}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (grid, subtasks) = (self.position.board.grid(), join(&self.subtasks, ", "));
        write!(out, "{} x {}; subtasks: {subtasks}. ", grid.rows, grid.cols)?;
        out.write_str("A number names a box's component; a dot is a finished box.\n\n")?;
        writeln!(out, "{}\n", draw::text(&self.position))?;
        let (chains, loops) = (self.list(false), self.list(true));
        writeln!(out, "chains: {chains}\nloops: {loops}\n")?;
        if !self.rounds.is_empty() {
            writeln!(out, "{}\n", self.rounds_table())?;
        }
        if self.list_moves && !self.moves.is_empty() {
            writeln!(out, "{}\n", self.moves_table())?;
        }
        write!(out, "answer: {}", self.answer)
    }
}

impl Explanation {
    fn list(&self, is_loop: bool) -> String {
        let numbered = self.position.components.iter().zip(1..);
        let members = numbered.filter(|(component, _)| component.is_loop() == is_loop);
        let sizes = members.map(|(member, number)| format!("#{number} of {}", member.boxes.len()));
        let list = join(sizes, ", ");
        if list.is_empty() { "none".into() } else { list }
    }

    fn rounds_table(&self) -> Table {
        let mut table = Table::new(["moves", "opening", "reply", "Anna", "Tamta"]);
        let mut played = 0;
        for round in &self.rounds {
            let (opener, other) = (round.opener, round.opener.other());
            let component = &self.position.components[round.component];
            let (number, size) = (round.component + 1, component.boxes.len());
            let kind = if component.is_loop() { "loop" } else { "chain" };
            let opening = format!("{opener:?} opens #{number}, a {kind} of {size}");
            let taken = size - round.handed_back;
            let reply = match round.handed_back {
                0 => format!("{other:?} takes {taken}"),
                back => format!("{other:?} takes {taken}, hands back {back}, keeps control"),
            };
            let moves = format!("{}-{}", played + 1, played + round.moves.len());
            table.row(moves).cell(opening).cell(reply);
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
            table.row(number).cell(format_args!("{:?}", step.player));
            table.cell(format!("{from:?} {to:?}")).cell(step.completes);
        }
        table
    }
}
