//! The jury: the three programs that say whether an input is valid, what its answer is, and
//! whether an output is right.

use super::answer::Reference;
use super::judge::Judge;
use super::validate::Validator;
use crate::package::manifest::Manifest;

/// A package's validator, reference and checker, ready to run.
pub struct Jury<'a> {
    pub manifest: &'a Manifest,
    pub validator: Validator<'a>,
    pub reference: Reference<'a>,
    pub judge: Judge<'a>,
}
