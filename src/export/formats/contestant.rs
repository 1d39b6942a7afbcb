//! What contestants get. It is given only statements and samples, so it cannot leak anything else.

use crate::export::tree::Tree;
use crate::package::test::Test;
use crate::statement::{Document, Typesetter};
use anyhow::Result;

pub fn fill<'a>(
    tree: &mut Tree,
    statements: &[Document],
    samples: impl Iterator<Item = &'a Test>,
) -> Result<()> {
    let typesetter = Typesetter::find();
    for statement in statements {
        let stem = format!("statement/{}", statement.language);
        tree.file(format!("{stem}.html"), statement.html());
        if let Some(typesetter) = &typesetter {
            tree.file(format!("{stem}.pdf"), typesetter.pdf(statement)?);
        }
    }
    for sample in samples {
        tree.test(&format!("samples/{}", sample.name), "ans", sample);
    }
    if typesetter.is_none() {
        let step = format!("The statements are HTML only. {}.", Typesetter::ABSENT);
        tree.step(step);
    }
    Ok(())
}
