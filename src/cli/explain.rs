//! `dab explain`: a board, its components and a best line of play.

use super::{Answer, Context, boards};
use crate::game::draw::{self, Label};
use crate::game::play::{Move, Round, best_line};
use crate::game::{Component, Survey};
use crate::picture::Picture;
use crate::pipeline::console::{self, Table};
use crate::pipeline::files;
use anyhow::Result;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The board; `-` is stdin
    file: PathBuf,
    /// Also draw the components and the numbered moves into this file
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    /// List every edge that is drawn
    #[arg(long)]
    moves: bool,
}

fn kind(component: &Component) -> &'static str {
    if component.is_loop() { "loop" } else { "chain" }
}

fn story(survey: &Survey, rounds: &[Round]) -> Table {
    let mut table = Table::new(["moves", "opening", "reply", "Anna", "Tamta"]);
    let mut played = 0;
    for round in rounds {
        let (component, other) = (&survey.components[round.component], round.opener.other());
        let size = component.boxes.len();
        table.row(format_args!("{}-{}", played + 1, played + round.moves.len()));
        table.cell(format_args!("{:?} opens #{}, a {} of {size}", round.opener, round.component + 1, kind(component)));
        table.cell(match round.handed_back {
            0 => format!("{other:?} takes {size}"),
            back => format!("{other:?} takes {}, hands back {back}, keeps control", size - back),
        });
        table.cell(round.score[0]).cell(round.score[1]);
        played += round.moves.len();
    }
    table
}

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    let package = context.package()?;
    let rules = boards::rules(&package.manifest)?;
    let survey = boards::read(&args.file, &package.manifest, &rules)?;
    let (grid, subtasks, rounds) = (survey.board.grid(), rules.subtasks_of(&survey), best_line(&survey));
    let moves: Vec<&Move> = rounds.iter().flat_map(|round| &round.moves).collect();

    let list = |is_loop: bool| {
        let members = survey.components.iter().zip(1..).filter(|(component, _)| component.is_loop() == is_loop);
        let list =
            console::join(members.map(|(component, number)| format!("#{number} of {}", component.boxes.len())), ", ");
        if list.is_empty() { "none".into() } else { list }
    };
    let mut parts = vec![
        format!(
            "{} x {}; subtasks: {}. A number names a box's component; a dot is a finished box.",
            grid.rows,
            grid.cols,
            console::join(&subtasks, ", ")
        ),
        draw::text(&survey),
        format!("chains: {}\nloops: {}", list(false), list(true)),
    ];
    if !rounds.is_empty() {
        parts.push(story(&survey, &rounds).to_string());
    }
    if args.moves && !moves.is_empty() {
        let mut table = Table::new(["move", "player", "edge between dots (row, column)", "completes"]);
        for (step, number) in moves.iter().zip(1..) {
            let [from, to] = draw::ends_of(grid, step.edge);
            table
                .row(number)
                .cell(format_args!("{:?}", step.player))
                .cell(format_args!("{from:?} {to:?}"))
                .cell(step.completes.len());
        }
        parts.push(table.to_string());
    }
    parts.push(format!("answer: {}", survey.answer));

    if let Some(path) = &args.svg {
        let panels = vec![draw::components(&survey, 48, Label::Number), draw::position(&survey.board, 48, &moves, 0)];
        let description = format!("{}, and a best line of play. {}", panels[0].description, draw::LEGEND);
        files::write(
            path,
            Picture::arrange(panels, if grid.cols > 10 { 1 } else { 2 }, description).svg().into_string().as_bytes(),
        )?;
    }
    let moves = moves.iter().map(|step| json!({ "player": step.player, "edge": draw::ends_of(grid, step.edge), "completes": step.completes.len() }));
    let json = json!({
        "answer": survey.answer,
        "subtasks": subtasks,
        "chains": survey.profile.chains(),
        "loops": survey.profile.loops(),
        "moves": moves.collect::<Vec<_>>(),
    });
    Ok(Answer::new(true, parts.join("\n\n"), json))
}
