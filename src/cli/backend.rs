//! `--backend`: which engine runs the network.

use super::core_args::CoreArgs;
use super::progress;
use crate::engine::Engine;
use crate::engine::bus::{BusEngine, check_fit};
use crate::engine::float::FloatEngine;
use crate::engine::jobs::{JobEngine, ModelledJobs, SimulatedJobs};
use crate::engine::piped::PipedBus;
use crate::engine::serial::{SerialBus, SerialJobs};
use crate::flow::config::Config;
use crate::flow::verilated;
use crate::hardware::simulation::Simulation;
use crate::network::model::Model;
use crate::{Error, Result};

#[derive(Debug, Clone)]
enum Backend {
    Model,
    Float,
    RustHdl,
    Verilator,
    Serial(String),
}

fn backend(text: &str) -> std::result::Result<Backend, &'static str> {
    match (text, text.strip_prefix("serial:")) {
        ("model", _) => Ok(Backend::Model),
        ("float", _) => Ok(Backend::Float),
        ("rust-hdl", _) => Ok(Backend::RustHdl),
        ("verilator", _) => Ok(Backend::Verilator),
        (_, Some(port)) if !port.is_empty() => Ok(Backend::Serial(port.into())),
        _ => Err("it must be model, float, rust-hdl, verilator or serial:PORT"),
    }
}

#[derive(clap::Args, Debug)]
pub struct BackendArgs {
    /// What runs the network: model, float, rust-hdl, verilator or serial:PORT [default: model, and none for an exact assignment]
    #[arg(long, value_parser = backend)]
    backend: Option<Backend>,
    #[command(flatten)]
    pub core: CoreArgs,
}

impl BackendArgs {
    fn fitting_core(&self, side: usize) -> Result<Config> {
        let config = self.core.resolve(Some(side))?;
        check_fit(&config.core, side).map(|()| config)
    }

    /// Whether the user left it open what solves. A wrong flag of the core is an error all the same.
    pub fn is_unnamed(&self) -> Result<bool> {
        self.core.precision().map(|_| self.backend.is_none())
    }

    /// Whether only one engine can be open at a time.
    pub fn is_exclusive(&self) -> bool {
        matches!(self.backend, Some(Backend::Serial(_)))
    }

    /// Opens a board's or a simulated core's solver for an assignment whose longer side is `side`,
    /// if it answers those.
    pub fn open_solver(&self, side: usize) -> Result<Option<Box<dyn JobEngine>>> {
        if let Some(Backend::Serial(port)) = &self.backend {
            let jobs = SerialJobs::open(port)?.filter(|jobs| jobs.port().core.can.pairs);
            return Ok(jobs.map(|jobs| Box::new(jobs) as _));
        }
        if !matches!(self.backend, Some(Backend::RustHdl | Backend::Verilator)) {
            return Ok(None);
        }
        let config = self.core.resolve(Some(side))?;
        config.core.can.pairs.then(|| self.simulated_solver(&config, side)).transpose()
    }

    /// Opens the solver, or its model, for a tour of `side` cities.
    pub fn open_for_tour(&self, side: usize) -> Result<Box<dyn JobEngine>> {
        let Some(Backend::Serial(name)) = &self.backend else {
            let config = self.core.resolve(Some(side))?;
            return config.tour_port().and_then(|_| self.simulated_solver(&config, side));
        };
        let jobs = SerialJobs::open(name)?.filter(|jobs| jobs.port().core.can.tours);
        jobs.map(|jobs| Box::new(jobs) as _).ok_or_else(|| {
            Error::Input(format!(
                "the board on {name} answers no tours; build it with --jobs tours, or leave out \
                 --jobs and --budget to search on its network"
            ))
        })
    }

    fn simulated_solver(&self, config: &Config, side: usize) -> Result<Box<dyn JobEngine>> {
        let port = config.solver_port()?;
        check_fit(&config.core, side)?;
        match self.backend {
            Some(Backend::Float) => {
                Err(Error::Input("--backend float runs only the network, and no job".into()))
            }
            Some(Backend::RustHdl) => Ok(Box::new(SimulatedJobs::new(port))),
            Some(Backend::Verilator) => {
                let _spinner = progress::spinner("building the solver with Verilator");
                Ok(Box::new(verilated::solver(config)?))
            }
            _ => Ok(Box::new(ModelledJobs(port))),
        }
    }

    /// Opens the engine for a network whose longer side is `side`.
    pub fn open(&self, side: usize) -> Result<Box<dyn Engine>> {
        let precision = self.core.precision()?;
        Ok(match self.backend.as_ref().unwrap_or(&Backend::Model) {
            Backend::Model => Box::new(Model::new(precision)),
            Backend::Float => Box::new(FloatEngine::default()),
            Backend::RustHdl => {
                Box::new(BusEngine::connect(Simulation::new(&self.fitting_core(side)?.core))?)
            }
            Backend::Verilator => {
                let _spinner = progress::spinner("building the core with Verilator");
                let program = verilated::bus_server(&self.fitting_core(side)?)?;
                Box::new(BusEngine::connect(PipedBus::start(&program)?)?)
            }
            Backend::Serial(port) => Box::new(BusEngine::connect(SerialBus::open(port)?)?),
        })
    }
}
