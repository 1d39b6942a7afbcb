//! The editorial's passage on wrong ideas, from the comment that opens each wrong solution.

use crate::package::problem::{SolutionText, escape_markdown};
use dots_and_boxes::game::Profile;

/// Markdown. A solution that does not describe itself is left out.
pub fn passage(solutions: &[SolutionText]) -> String {
    let mut passage = String::new();
    for solution in solutions {
        let is_wrong = solution.path.starts_with("solutions/wrong/");
        let Some(wrong) = WrongIdea::read(&solution.text).filter(|_| is_wrong) else {
            continue;
        };
        let [title, idea, outcome] =
            [wrong.title, wrong.idea, wrong.outcome].map(|text| escape_markdown(&text));
        let (profile, score) = (wrong.profile, solution.score);
        let kind = if profile.count() == 0 {
            "components"
        } else {
            "game"
        };
        let figure = format!("figure:{kind}-{}", profile.to_string().replace(' ', "_"));
        passage += &format!("### {title}\n\n{idea} It scores {score}.\n\n");
        passage += &format!("![Smallest refutation: {profile}. {outcome}]({figure})\n\n");
    }
    passage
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
        let lines: Vec<&str> = source
            .lines()
            .map_while(|line| line.strip_prefix("//!"))
            .map(str::trim)
            .collect();
        let comment = lines.join(" ");
        let (story, refutation) = comment.split_once("Smallest refutation: ")?;
        let ((title, idea), (profile, outcome)) =
            (story.trim().split_once(". ")?, refutation.split_once(". ")?);
        Some(WrongIdea {
            title: title.into(),
            idea: idea.into(),
            profile: profile.parse().ok()?,
            outcome: outcome.into(),
        })
    }
}
