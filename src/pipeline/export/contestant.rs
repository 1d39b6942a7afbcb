//! What contestants get. It is given only statements and samples, so it cannot leak anything else.

use super::Tree;
use crate::pipeline::document::{Document, Typesetter};
use crate::pipeline::test::Test;
use anyhow::Result;

pub fn fill<'a>(
    tree: &mut Tree,
    statements: &[Document],
    samples: impl Iterator<Item = &'a Test>,
) -> Result<()> {
    let typesetter = Typesetter::find();
    for statement in statements {
        tree.file(
            format!("statement/{}.html", statement.language),
            statement.html(),
        );
        if let Some(typesetter) = &typesetter {
            tree.file(
                format!("statement/{}.pdf", statement.language),
                typesetter.pdf(statement)?,
            );
        }
    }
    for sample in samples {
        tree.test(&format!("samples/{}", sample.name), "ans", sample);
    }
    if typesetter.is_none() {
        tree.steps.push(format!(
            "The statements are HTML only. {}.",
            Typesetter::ABSENT
        ));
    }
    Ok(())
}
