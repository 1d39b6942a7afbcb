//! Exports the files for contestants. This module is given only the statements and the samples, so
//! it cannot leak anything else.

use crate::export::upload::Upload;
use crate::package::test::Test;
use crate::statement::{Document, Typesetter};
use anyhow::Result;

pub fn fill<'a>(
    upload: &mut Upload,
    statements: &[Document],
    samples: impl Iterator<Item = &'a Test>,
) -> Result<()> {
    let typesetter = Typesetter::find();
    for statement in statements {
        let stem = format!("statement/{}", statement.language);
        upload.file(format!("{stem}.html"), statement.html());
        if let Some(typesetter) = &typesetter {
            upload.file(format!("{stem}.pdf"), typesetter.pdf(statement)?);
        }
    }
    for sample in samples {
        upload.test(&format!("samples/{}", sample.name), "ans", sample);
    }
    if typesetter.is_none() {
        let step = format!("The statements are HTML only. {}.", Typesetter::ABSENT);
        upload.step(step);
    }
    Ok(())
}
