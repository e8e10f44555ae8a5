//! `--backend`: which engine runs the network.

use super::core_args::CoreArgs;
use crate::Result;
use crate::engine::Engine;
use crate::network::model::Model;

#[derive(clap::Args, Debug)]
pub struct BackendArgs {
    /// What runs the network: model, float, rust-hdl, verilator or serial:PORT
    #[arg(long, default_value = "model")]
    backend: String,
    #[command(flatten)]
    core: CoreArgs,
}

impl BackendArgs {
    /// Opens the engine for a network whose longer side is `side`.
    pub fn open(&self, _side: usize) -> Result<Box<dyn Engine>> {
        if self.backend == "float" {
            return Ok(Box::new(crate::engine::float::FloatEngine::default()));
        }
        Ok(Box::new(Model::new(self.core.precision()?)))
    }
}
