//! Writes test vectors by doing to the scalar model what the steps do to the core.

use super::vectors::{Step, Update, Vectors};
use crate::Result;
use crate::engine::Engine;
use crate::engine::bus::check_fit;
use crate::engine::packets::{self, Packet, potential_word};
use crate::hardware::registers::*;
use crate::hardware::simulation::PATIENCE;
use crate::network::model::Model;
use crate::network::state::Side;
use crate::network::{
    ColumnRule, CostSource, Dynamics, Feedback, GainSchedule, Outcome, Potentials, TargetSum,
};
use crate::spec::Parameters;

/// An engine that answers from the model, and notes that the core must answer the same.
pub struct Script {
    vectors: Vectors,
    model: Model,
    shape: (usize, usize),
    /// The bits of `STATUS` that the latest run left.
    run_status: u32,
    cycles: u64,
}

impl Script {
    pub fn new(core: &Parameters) -> Self {
        let vectors = Vectors { core: *core, steps: Vec::new() };
        let model = Model::scalar(core.precision);
        let mut script = Self { vectors, model, shape: (0, 0), run_status: 0, cycles: 0 };
        script.reset();
        script.expect(ID, MAGIC as u32);
        script.expect(VERSION, INTERFACE_VERSION as u32);
        script.expect(GEOMETRY, geometry_word(core));
        script.expect(BUILD, build_word(core));
        script
    }

    pub fn core(&self) -> &Parameters {
        &self.vectors.core
    }

    /// The rows and columns of the problem that is loaded.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// Whether any row has a bias.
    pub fn has_feedback(&self) -> bool {
        self.model.state().feedback.iter().any(|&(_, bias)| bias != 0)
    }

    /// About how many cycles a replay takes so far.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    pub fn finish(self) -> Vectors {
        self.vectors
    }

    pub fn push(&mut self, step: Step) {
        self.cycles += match &step {
            Step::Send { words, .. } => words.len() as u64,
            Step::Receive { words } => 2 * words.len() as u64,
            _ => 4,
        };
        self.vectors.steps.push(step);
    }

    /// Resets the core, and lets the end of each command raise the interrupt.
    pub fn reset(&mut self) {
        self.push(Step::Reset);
        self.run_status = 0;
        self.write(IRQ_ENABLE, 1 << IRQ_ENABLE_DONE);
    }

    pub fn write(&mut self, address: i64, value: u32) {
        self.push(Step::Write { address: address as u32, value, strobes: ALL_STROBES as u32 });
    }

    pub fn expect(&mut self, address: i64, value: u32) {
        self.push(Step::Read { address: address as u32, value });
    }

    /// Expects `STATUS` to hold these bits, beside the latest run's.
    pub fn expect_status(&mut self, bits: &[u32]) {
        self.expect(STATUS, bits.iter().fold(self.run_status, |status, bit| status | 1 << bit));
    }

    /// Notes that a run was started, or aborted, outside this script's engine.
    pub fn forget_run(&mut self) {
        self.run_status = 0;
    }

    pub fn await_irq(&mut self) {
        self.push(Step::AwaitIrq { cycles: PATIENCE as u32 });
    }

    fn end_command(&mut self) {
        self.await_irq();
        self.expect_status(&[STATUS_DONE]);
    }

    fn load(&mut self, packets: impl IntoIterator<Item = Packet>) {
        for (command, words) in packets {
            self.write(COMMAND, command as u32);
            self.push(Step::Send { words, last: true });
            self.end_command();
        }
    }

    fn fetch(&mut self, command: i64, words: Vec<u32>) {
        self.write(COMMAND, command as u32);
        self.push(Step::Receive { words });
        self.end_command();
    }
}

impl Engine for Script {
    fn largest_target(&mut self) -> Result<TargetSum> {
        Ok(TargetSum::Two)
    }

    fn load_costs(&mut self, costs: &dyn CostSource) -> Result<()> {
        self.shape = costs.shape();
        check_fit(self.core(), self.shape.0.max(self.shape.1))?;
        self.write(ROWS, self.shape.0 as u32);
        self.write(COLUMNS, self.shape.1 as u32);
        self.load([packets::costs(costs, self.core().precision)]);
        Engine::load_costs(&mut self.model, costs)
    }

    fn load_potentials(&mut self, potentials: &Potentials) -> Result<()> {
        self.load(packets::potentials(potentials));
        Engine::load_potentials(&mut self.model, potentials)
    }

    fn load_schedules(&mut self, schedules: &[GainSchedule]) -> Result<()> {
        self.load(packets::schedules(schedules));
        Engine::load_schedules(&mut self.model, schedules)
    }

    fn load_feedback(&mut self, feedback: &[Feedback]) -> Result<()> {
        self.load([packets::feedback(feedback)]);
        Engine::load_feedback(&mut self.model, feedback)
    }

    fn run(&mut self, dynamics: &Dynamics) -> Result<Outcome> {
        self.write(TARGET_SUM, dynamics.target_sum as u32);
        packets::run(dynamics).into_iter().for_each(|(address, value)| self.write(address, value));
        let (core, (rows, columns)) = (*self.core(), self.shape);
        let constrained =
            columns - usize::from(dynamics.column_rule == ColumnRule::AtMostOneButLast);
        let cycles = (core.cycles_per_run(rows, columns, 1) + PATIENCE) as u32;
        let updates = |side: &Side, count: usize| {
            let update = |index: usize| Update {
                sum: u32::from(side.sums[index].to_bits() >> core.precision.activation_shift()),
                potential: potential_word(side.potentials[index]),
            };
            (0..count).map(update).collect()
        };
        let steps = &mut self.vectors.steps;
        let outcome = self.model.run_observed(dynamics, |state| {
            let (rows, columns) =
                (updates(&state.rows, rows), updates(&state.columns, constrained));
            steps.push(Step::Iteration { cycles, rows, columns });
        });
        let run_cycles = core.cycles_per_run(rows, columns, outcome.iterations);
        self.cycles += run_cycles;
        self.run_status = u32::from(outcome.converged) << STATUS_CONVERGED
            | u32::from(outcome.overflow) << STATUS_OVERFLOW;
        self.end_command();
        self.expect(ITERATIONS_DONE, outcome.iterations);
        self.expect(CYCLES, run_cycles as u32);
        Ok(outcome)
    }

    fn potentials(&mut self) -> Result<Potentials> {
        let state = self.model.state();
        let [rows, columns] = [&state.rows, &state.columns]
            .map(|side| side.potentials.iter().copied().map(potential_word).collect());
        self.fetch(READ_ROW_POTENTIALS, rows);
        self.fetch(READ_COLUMN_POTENTIALS, columns);
        Engine::potentials(&mut self.model)
    }

    fn gains(&mut self) -> Result<Vec<f64>> {
        let words = self.model.state().decays.iter().map(|decay| decay.gain.to_bits()).collect();
        self.fetch(READ_GAINS, words);
        Engine::gains(&mut self.model)
    }
}
