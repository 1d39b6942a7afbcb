//! Checks one of someone else's tests with the package's validator, reference and checker.

use super::defect::{Defect, DefectKind};
use super::test_files::FilePair;
use crate::package::test::{Facts, Test};
use crate::package::verdict::Verdict;
use crate::pipeline::jury::Jury;
use crate::pipeline::validate::Diagnosis;
use crate::sandbox::scratch;
use crate::scoring::inputs::ListedFile;
use crate::support::blob::Blob;
use crate::support::digest::Digest;
use crate::support::files::size_in_words;
use crate::support::text::Tidied;
use anyhow::Result;

/// A file's encoding and line endings show within this many bytes, so a clean file is never
/// loaded whole.
const SNIFFED_BYTES: usize = 1 << 20;

pub struct ForeignTest {
    /// The test is named after its input, and has the reference's answer. An invalid test is in no
    /// subtask.
    pub test: Test,
    /// The path of the input, below the folder or zip.
    pub path: String,
    pub answer_file: Option<String>,
    pub fault: Option<Defect>,
    /// The first test with the same input.
    pub duplicate_of: Option<String>,
    /// The harmless oddities of its files, such as Windows line endings.
    pub forms: Vec<&'static str>,
    /// The digests of the input and of the answer file, after the oddities are undone.
    pub(super) digests: [Option<Digest>; 2],
}

impl ForeignTest {
    pub fn is_valid(&self) -> bool {
        self.fault.as_ref().map(|fault| fault.kind) != Some(DefectKind::InvalidInput)
    }
}

pub(super) struct Examiner<'a> {
    pub jury: &'a Jury<'a>,
}

enum Validity {
    /// The input is valid, and programs should get it in this form.
    Valid(Blob, Facts),
    Invalid(String),
}

impl Examiner<'_> {
    pub fn examine(&self, pair: &FilePair) -> Result<ForeignTest> {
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
            Validity::Invalid(reason) => {
                Some(Defect::new(DefectKind::InvalidInput, &test.name, reason))
            }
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

    /// Stray white space is harmless. An input whose repair changes a token is invalid, since
    /// programs would misread it.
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
        let repaired = blob_of(&tidied.text)?;
        if repaired.has_tokens_of(&input)? {
            forms.extend(tidied.causes);
            return Ok(Validity::Valid(repaired, facts));
        }
        let causes = tidied.causes.join(", ");
        Ok(Validity::Invalid(format!(
            "{reason}; `dab validate --fix` can undo: {causes}"
        )))
    }

    fn fault_of_answer(
        &self,
        test: &Test,
        file: Option<&ListedFile>,
        claimed: Option<Blob>,
    ) -> Result<Option<Defect>> {
        let expected = test.answer_text();
        let Some(file) = file else {
            let detail = format!("it has no answer file; the answer is {expected}");
            return Ok(Some(Defect::new(
                DefectKind::MissingAnswer,
                &test.name,
                detail,
            )));
        };
        let wrong = |detail| {
            Ok(Some(Defect::new(
                DefectKind::WrongAnswer,
                &file.name,
                detail,
            )))
        };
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

/// Reads a file as UTF-8 with Unix line endings, and adds what it changed to `forms`. Returns `None`
/// if the result has more than `most` bytes.
fn read(file: &ListedFile, most: usize, forms: &mut Vec<&'static str>) -> Result<Option<Blob>> {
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
    if !blob.head(SNIFFED_BYTES)?.iter().all(is_plain)
        && let Ok(decoded) = Tidied::decoded(&blob.read()?)
    {
        blob = blob_of(&decoded.text)?;
        forms.extend(decoded.causes);
    }
    Ok((blob.size() <= most as u64).then_some(blob))
}

/// Stores the text in memory, or on the disk if it is large.
fn blob_of(text: &str) -> Result<Blob> {
    let blob = Blob::copy_of(text.as_bytes(), text.len(), scratch()?)?;
    Ok(blob.expect("it is as long as its limit"))
}
