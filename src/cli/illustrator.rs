//! The figures and passages that this problem's statement and editorial ask for.

use super::boards;
use crate::game::draw::{self, Label};
use crate::game::generators::lay_out;
use crate::game::play::{Move, best_line};
use crate::game::{Profile, Rules, Survey};
use crate::picture::Picture;
use crate::pipeline::document::{Illustrator, escape};
use crate::pipeline::files;
use crate::pipeline::package::Package;
use crate::pipeline::suite::Test;
use anyhow::{Context, Result, anyhow, bail};

const UNIT: i32 = 44;
const PAGE_WIDTH: i32 = 700;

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
            // Any wider, and a page would shrink the numbers too far.
            let per_row = (PAGE_WIDTH / panels[0].width).clamp(1, 3) as usize;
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
struct WrongIdea {
    title: String,
    idea: String,
    profile: Profile,
    outcome: String,
}

impl WrongIdea {
    fn read(source: &str) -> Option<WrongIdea> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Grid;
    use crate::game::strength::all_profiles;
    use crate::game::testing::{rules, solutions};

    #[test]
    fn each_wrong_solution_opens_with_its_smallest_refutation() {
        // The boards that the editorial would draw, fewest unfinished boxes first.
        let profiles = all_profiles(Grid { rows: 20, cols: 20 }, usize::MAX, 12);
        let boards: Vec<Survey> = profiles.iter().map(|profile| lay_out(profile, &rules().limits).unwrap()).collect();
        let ideas = solutions::ALL.iter().filter_map(|&(source, solve)| Some((WrongIdea::read(source)?, solve)));
        let ideas: Vec<_> = ideas.collect();
        assert!(ideas.len() >= 10);
        for (idea, solve) in ideas {
            let fails = |survey: &&Survey| solve(&survey.board) != survey.answer;
            let named = boards.iter().filter(fails).find(|survey| survey.profile == idea.profile).expect(&idea.title);
            assert_eq!(boards.iter().find(fails).unwrap().profile.boxes(), idea.profile.boxes(), "{}", idea.title);
            assert_eq!(idea.outcome, format!("It prints {}; the answer is {}.", solve(&named.board), named.answer));
        }
    }
}
