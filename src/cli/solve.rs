//! `wangnet solve`.

pub mod problem_args;

use crate::Result;

#[derive(clap::Args, Debug)]
pub struct Args {}

pub fn run(_: Args) -> Result<()> {
    Ok(())
}
