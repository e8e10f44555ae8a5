//! The flags that describe a core.

use crate::Result;
use crate::network::Precision;

#[derive(clap::Args, Debug, Default)]
#[command(next_help_heading = "Core")]
pub struct CoreArgs {
    /// Bits of a stored cost, 4 to 16 [default: 12]
    #[arg(long, value_name = "B")]
    cost_bits: Option<u32>,
}

impl CoreArgs {
    /// The word lengths, for a software engine, which has no other limits.
    pub fn precision(&self) -> Result<Precision> {
        let default = Precision::default();
        let precision =
            Precision { cost_bits: self.cost_bits.unwrap_or(default.cost_bits), ..default };
        precision.validate().map(|()| precision)
    }
}
