//! One of someone else's tests, held against the package's validator, reference and checker.

use super::inputs::{Entry, Pair};
use crate::package::test::{Facts, Test};
use crate::package::verdict::Verdict;
use crate::pipeline::jury::Jury;
use crate::pipeline::validate::Diagnosis;
use crate::sandbox::scratch;
use crate::support::blob::Blob;
use crate::support::digest::Digest;
use crate::support::files::size_in_words;
use crate::support::text::Tidied;
use anyhow::Result;
use serde::Serialize;
use std::fmt;

/// How a file was saved shows within this many bytes, so a clean one is never read whole.
const TELLING_BYTES: usize = 1 << 20;

pub struct ForeignTest {
    /// It is named after its input, and has the reference's answer. In no subtask if invalid.
    pub test: Test,
    /// The input's, below the folder or zip.
    pub path: String,
    pub answer_file: Option<String>,
    pub fault: Option<Remark>,
    /// The first test with the same input.
    pub duplicate_of: Option<String>,
    pub forms: Vec<&'static str>,
    /// Of the input and of the answer file, with the harmless oddities undone.
    pub(super) digests: [Option<Digest>; 2],
}

#[derive(Clone, Serialize)]
pub struct Remark {
    pub kind: Kind,
    pub file: String,
    pub detail: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    InvalidInput,
    WrongAnswer,
    MissingAnswer,
    Duplicate,
}

impl ForeignTest {
    pub fn is_valid(&self) -> bool {
        self.fault.as_ref().map(|fault| fault.kind) != Some(Kind::InvalidInput)
    }
}

pub(super) struct Examiner<'a> {
    pub jury: &'a Jury<'a>,
}

enum Validity {
    /// With the input as programs should get it.
    Valid(Blob, Facts),
    Invalid(String),
}

impl Examiner<'_> {
    pub fn examine(&self, pair: &Pair) -> Result<ForeignTest> {
        let manifest = self.jury.manifest;
        let limits = [
            manifest.limits.input_bytes(),
            manifest.limits.output_bytes(),
        ];
        let mut forms = Vec::new();
        let input = read(&pair.input, limits[0], &mut forms)?;
        let claimed = match &pair.answer {
            Some(file) => read(file, limits[1], &mut forms)?,
            None => None,
        };
        let mut digests = [&input, &claimed].map(|blob| blob.as_ref().map(Blob::digest));

        let mut test = Test {
            name: pair.input.name.clone(),
            ..Test::default()
        };
        let validity = match input {
            Some(input) => self.validity(input, &mut forms)?,
            None => Validity::Invalid(too_large(limits[0])),
        };
        let fault = match validity {
            Validity::Invalid(reason) => Some(Remark::new(Kind::InvalidInput, &test.name, reason)),
            Validity::Valid(input, facts) => {
                digests[0] = Some(input.digest());
                test.answer = self.jury.reference.answer(&input)?;
                test.subtasks = manifest.subtasks_of(&facts);
                (test.input, test.facts) = (input, facts);
                self.fault_of_answer(&test, pair.answer.as_ref(), claimed)?
            }
        };
        forms.sort_unstable();
        forms.dedup();
        Ok(ForeignTest {
            test,
            path: pair.input.path.clone(),
            answer_file: pair.answer.as_ref().map(|file| file.name.clone()),
            fault,
            duplicate_of: None,
            forms,
            digests,
        })
    }

    /// Stray white space is harmless. What changes a token is not: programs would misread it.
    fn validity(&self, input: Blob, forms: &mut Vec<&'static str>) -> Result<Validity> {
        let (reason, tidied, facts) = match self.jury.validator.diagnose(&input)? {
            Diagnosis::Valid(facts) => return Ok(Validity::Valid(input, facts)),
            Diagnosis::Invalid(reason) => return Ok(Validity::Invalid(reason)),
            Diagnosis::Fixable {
                reason,
                tidied,
                facts,
            } => (reason, tidied, facts),
        };
        let mended = blob_of(&tidied.text)?;
        if mended.has_tokens_of(&input)? {
            forms.extend(tidied.causes);
            return Ok(Validity::Valid(mended, facts));
        }
        let causes = tidied.causes.join(", ");
        Ok(Validity::Invalid(format!(
            "{reason}; `dab validate --fix` can undo: {causes}"
        )))
    }

    fn fault_of_answer(
        &self,
        test: &Test,
        file: Option<&Entry>,
        claimed: Option<Blob>,
    ) -> Result<Option<Remark>> {
        let expected = test.answer_text();
        let Some(file) = file else {
            let detail = format!("it has no answer file; the answer is {expected}");
            return Ok(Some(Remark::new(Kind::MissingAnswer, &test.name, detail)));
        };
        let wrong = |detail| Ok(Some(Remark::new(Kind::WrongAnswer, &file.name, detail)));
        let Some(claimed) = claimed else {
            return wrong(too_large(self.jury.manifest.limits.output_bytes()));
        };
        let (verdict, message) = self.jury.judge.check(&test.input, &claimed, &test.answer)?;
        let found = claimed.excerpt(60);
        match (verdict, found.as_str(), message.as_str()) {
            (Verdict::Ac, ..) => Ok(None),
            (_, "", _) => wrong(format!("expected {expected}, found nothing")),
            (_, _, "") => wrong(format!("expected {expected}, found {found}")),
            _ => wrong(format!("expected {expected}, found {found} ({message})")),
        }
    }
}

fn too_large(most: usize) -> String {
    format!("it is larger than the limit of {}", size_in_words(most))
}

/// As UTF-8 with plain line endings. `None` when there are more than `most` bytes.
fn read(file: &Entry, most: usize, forms: &mut Vec<&'static str>) -> Result<Option<Blob>> {
    let (_, extensions) = file.file_name().split_once('.').unwrap_or_default();
    if extensions.contains(char::is_uppercase) && !extensions.contains(char::is_lowercase) {
        forms.push("upper-case extensions");
    }
    // UTF-16 with CRLF takes up to four bytes for one.
    let Some(raw) = file.read(4 * most + 2)?.bytes else {
        return Ok(None);
    };
    let is_plain = |byte: &u8| matches!(byte, b'\t' | b'\n' | b' '..=b'~');
    let mut blob = raw;
    if !blob.head(TELLING_BYTES)?.iter().all(is_plain)
        && let Ok(decoded) = Tidied::decoded(&blob.read()?)
    {
        blob = blob_of(&decoded.text)?;
        forms.extend(decoded.causes);
    }
    Ok((blob.size() <= most as u64).then_some(blob))
}

/// On disk if it is large.
fn blob_of(text: &str) -> Result<Blob> {
    let blob = Blob::copy_of(text.as_bytes(), text.len(), scratch()?)?;
    Ok(blob.expect("it is as long as its limit"))
}

impl Remark {
    pub fn new(kind: Kind, file: &str, detail: String) -> Remark {
        Remark {
            kind,
            file: file.into(),
            detail,
        }
    }
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Kind::InvalidInput => "invalid input",
            Kind::WrongAnswer => "wrong answer",
            Kind::MissingAnswer => "missing answer",
            Kind::Duplicate => "duplicate",
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}: {}", self.kind.noun(), self.file, self.detail)
    }
}
