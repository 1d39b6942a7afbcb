//! The figures and passages that this problem's statement and editorial ask for.

use super::boards;
use crate::game::draw::{self, Label};
use crate::game::play::{Move, best_line};
use crate::game::strength::lay_out;
use crate::game::{Profile, Rules, Survey};
use crate::picture::Picture;
use crate::pipeline::document::{Illustrator, escape};
use crate::pipeline::files;
use crate::pipeline::package::Package;
use crate::pipeline::suite::Test;
use anyhow::{Context, Result, anyhow, bail};

const UNIT: i32 = 44;

pub struct Boards(pub Rules);

impl Illustrator for Boards {
    /// `KIND-SUBJECT`, where the subject is a sample's number or a profile with `_` for spaces.
    fn figure(&self, name: &str, samples: &[&Test]) -> Result<Picture> {
        let (kind, subject) = name.split_once('-').context("expected KIND-SUBJECT, such as play-1")?;
        let survey = match subject.parse::<usize>() {
            Ok(number) => {
                let sample =
                    samples.get(number.wrapping_sub(1)).with_context(|| format!("there is no sample {number}"))?;
                Survey::new(boards::parse(&sample.input, &self.0).map_err(|reason| anyhow!(reason))?)
            }
            Err(_) => {
                let profile: Profile = subject.replace('_', " ").parse().map_err(|reason: String| anyhow!(reason))?;
                lay_out(&profile, &self.0.limits).with_context(|| format!("found no board with {profile}"))?
            }
        };
        let rounds = best_line(&survey);
        let moves: Vec<&Move> = rounds.iter().flat_map(|round| &round.moves).collect();
        // The board at the start, and after each turn.
        let turns = |most: usize| {
            let mut panels = vec![draw::position(&survey.board, UNIT, &[], 0)];
            let mut played = 0;
            for turn in moves.chunk_by(|a, b| a.player == b.player).take(most) {
                panels.push(draw::position(&survey.board, UNIT, &moves[..played + turn.len()], played));
                played += turn.len();
            }
            let per_row = if panels.len() <= 4 { 4 } else { 3 };
            Picture::arrange(
                panels,
                per_row,
                format!("A board with {}, and the position after each turn", survey.profile),
            )
        };
        Ok(match kind {
            "components" => draw::components(&survey, UNIT, Label::Size),
            "turns" => turns(3),
            "play" => turns(usize::MAX),
            "game" => {
                let panels =
                    vec![draw::components(&survey, UNIT, Label::Size), draw::position(&survey.board, UNIT, &moves, 0)];
                Picture::arrange(panels, 2, format!("A board with {}, and a best line of play", survey.profile))
            }
            _ => bail!("the kinds of figure are components, turns, play and game"),
        })
    }

    fn passage(&self, name: &str, package: &Package) -> Result<Option<String>> {
        if name != "wrong ideas" {
            return Ok(None);
        }
        let mut passage = String::new();
        for solution in package
            .manifest
            .solutions
            .iter()
            .filter(|solution| solution.source.get_ref().starts_with("solutions/wrong/"))
        {
            let source = files::read_text(&package.root.join(solution.source.get_ref()))?;
            // A solution that does not describe itself is left out.
            let Some(WrongIdea { title, idea, profile, outcome }) = WrongIdea::read(&source) else { continue };
            let (score, figure) =
                (package.manifest.score(solution.expect.get_ref()), profile.to_string().replace(' ', "_"));
            passage += &format!("### {}\n\n{} It scores {score}.\n\n", escape(&title), escape(&idea));
            let kind = if profile.count() == 0 { "components" } else { "game" };
            passage += &format!("![Smallest refutation: {profile}. {}](figure:{kind}-{figure})\n\n", escape(&outcome));
        }
        Ok(Some(passage))
    }
}

/// The comment that opens a wrong solution.
pub struct WrongIdea {
    title: String,
    idea: String,
    pub profile: Profile,
    pub outcome: String,
}

impl WrongIdea {
    pub fn read(source: &str) -> Option<WrongIdea> {
        let lines: Vec<&str> = source.lines().map_while(|line| line.strip_prefix("//!")).map(str::trim).collect();
        let comment = lines.join(" ");
        let (story, refutation) = comment.split_once("Smallest refutation: ")?;
        let ((title, idea), (profile, outcome)) = (story.trim().split_once(". ")?, refutation.split_once(". ")?);
        Some(WrongIdea {
            title: title.into(),
            idea: idea.into(),
            profile: profile.parse().ok()?,
            outcome: outcome.into(),
        })
    }
}
