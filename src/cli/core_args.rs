//! The flags that describe a core.

use std::path::PathBuf;

use crate::Result;
use crate::flow::config::{Choices, Config};

#[derive(clap::Args, Debug, Default)]
#[command(next_help_heading = "Core")]
pub struct CoreArgs {
    /// Take the core from a wangnet.toml; other flags override it
    #[arg(long, value_name = "FILE.toml")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    flags: Choices,
}

impl CoreArgs {
    /// What the flags and the file chose.
    pub fn choices(&self) -> Result<Choices> {
        let file = self.config.as_deref().map(Choices::read).transpose()?;
        Ok(self.flags.clone().over(file.unwrap_or_default()))
    }

    /// The core. `side` is the longer side of the problem at hand, if there is one.
    pub fn resolve(&self, side: Option<usize>) -> Result<Config> {
        self.choices()?.resolve(side)
    }

    /// The word lengths, for a software engine, which has no other limits.
    pub fn precision(&self) -> Result<crate::network::Precision> {
        Ok(self.resolve(None)?.core.precision)
    }
}
