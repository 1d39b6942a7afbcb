//! The earlier form of `Context::current_tests`.

use super::context::Context;
use crate::pipeline::current::CurrentTests;
use crate::pipeline::workspace::Workspace;
use anyhow::Result;

pub fn current_tests(workspace: &Workspace, context: &Context) -> Result<CurrentTests> {
    context.current_tests(workspace)
}
