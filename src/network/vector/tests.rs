//! Every kernel that this processor has must equal the scalar model after every iteration.

use ndarray::Array2;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::{Block, Kernel, LANES, NEURONS_PER_TASK, VectorSweep};
use crate::network::format::{Bias, FineGain, Potential};
use crate::network::model::Model;
use crate::network::sigmoid::SigmoidTable;
use crate::network::{
    ColumnRule, Dynamics, Feedback, GainSchedule, Potentials, Precision, TargetSum,
};
use crate::network::{CostCodes, scalar};

/// The scalar model and a model for each kernel, all given the same commands.
struct Lockstep {
    scalar: Model,
    vectors: Vec<(Kernel, Model)>,
    random: Pcg64,
    shape: (usize, usize),
}

impl Lockstep {
    fn new(seed: u64) -> Self {
        let mut random = Pcg64::seed_from_u64(seed);
        let precision = Precision {
            cost_bits: random.random_range(Precision::COST_BITS),
            activation_bits: random.random_range(Precision::ACTIVATION_BITS),
            rom_size: *Precision::ROM_SIZES.choose(&mut random).unwrap(),
        };
        let vector = |kernel| (kernel, Model::with_kernel(precision, kernel));
        let vectors = Kernel::available().map(vector).collect();
        Self { scalar: Model::scalar(precision), vectors, random, shape: (0, 0) }
    }

    fn each(&mut self, command: impl Fn(&mut Model)) {
        command(&mut self.scalar);
        self.vectors.iter_mut().for_each(|(_, model)| command(model));
    }

    /// Values around `centre`, at a spread that is sometimes gentle and sometimes out of range.
    fn values(&mut self, count: usize, centre: f64, spreads: &[f64]) -> Vec<f64> {
        let spread = *spreads.choose(&mut self.random).unwrap();
        (0..count).map(|_| centre + spread * self.random.random_range(-1.0..1.0)).collect()
    }

    fn load_problem(&mut self, shape: (usize, usize)) {
        self.shape = shape;
        let forbidden = *[0.0, 0.02, 0.6].choose(&mut self.random).unwrap();
        let costs = Array2::from_shape_simple_fn(shape, || {
            let cost = self.random.random_range(-0.05..1.05);
            if self.random.random_bool(forbidden) { f32::INFINITY } else { cost }
        });
        self.each(|model| model.load_costs(&costs));
        self.load_potentials();
        self.load_schedules();
    }

    fn load_potentials(&mut self) {
        let spreads = [0.0, 4.0, 4.0, 40.0, 1500.0];
        let centre = *[-3.0, -3.0, -3.0, 20.0, 1024.0, -1024.0].choose(&mut self.random).unwrap();
        let opposite = if self.random.random() { -centre } else { centre };
        let rows = self.values(self.shape.0, centre, &spreads);
        let potentials =
            Potentials { rows, columns: self.values(self.shape.1, opposite, &spreads) };
        self.each(|model| model.load_potentials(&potentials));
    }

    fn load_schedules(&mut self) {
        let spreads = [0.0, 60.0, 600.0, 6000.0];
        let starts = self.values(self.shape.0, 0.0, &spreads);
        let limits = self.values(self.shape.0, 30.0, &spreads);
        let tau = self.random.random_range(0.5..30.0);
        let schedule = |(start, limit): (f64, f64)| GainSchedule { start: start.abs(), limit, tau };
        let schedules: Vec<_> = starts.into_iter().zip(limits).map(schedule).collect();
        self.each(|model| model.load_schedules(&schedules));
    }

    fn load_feedback(&mut self) {
        let biases = self.values(self.shape.0, 0.0, &[0.1, 4.0, 20.0]);
        let row = |bias| Feedback { successor: self.random.random_range(0..self.shape.1), bias };
        let feedback: Vec<_> = biases.into_iter().map(row).collect();
        self.each(|model| model.load_feedback(&feedback));
    }

    fn run(&mut self, iterations: u32, seed: u64) {
        let rules = [ColumnRule::ExactlyOne, ColumnRule::AtMostOne, ColumnRule::AtMostOneButLast];
        let dynamics = Dynamics {
            iterations,
            step_shift: self.random.random_range(0..=Dynamics::MAX_SHIFT),
            momentum_shift: self.random.random_range(0..=Dynamics::MAX_SHIFT),
            target_sum: *[TargetSum::One, TargetSum::Two].choose(&mut self.random).unwrap(),
            clamp_sums: self.random.random(),
            column_rule: *rules.choose(&mut self.random).unwrap(),
            tolerance: self.random.random_bool(0.3).then(|| self.random.random_range(0.0..2.0)),
        };
        let trace = |model: &mut Model| {
            let mut states = Vec::new();
            (model.run_observed(&dynamics, |state| states.push(state.clone())), states)
        };
        let expected = trace(&mut self.scalar);
        for (kernel, model) in &mut self.vectors {
            assert!(trace(model) == expected, "{} differs with seed {seed}", kernel.name());
        }
    }
}

#[test]
fn every_kernel_equals_the_scalar_model() {
    for seed in 0..300 {
        let mut models = Lockstep::new(seed);
        for _ in 0..2 {
            let shape = (models.random.random_range(1..40), models.random.random_range(1..100));
            models.load_problem(shape);
            for _ in 0..4 {
                models.run(8, seed);
                models.load_feedback();
                if models.random.random() {
                    models.load_potentials();
                }
            }
        }
    }
}

#[test]
fn the_thread_count_does_not_change_a_bit() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut models = Lockstep::new(1);
        models.load_problem((2 * NEURONS_PER_TASK / 1000 + 3, 1001));
        // Faint activations, so that no sum saturates and hides a missing share.
        let (rows, columns) = (vec![-3.0; models.shape.0], vec![-2.0; models.shape.1]);
        let potentials = Potentials { rows, columns };
        let schedules = vec![GainSchedule::constant(50.0); models.shape.0];
        models.each(|model| model.load_potentials(&potentials));
        models.each(|model| model.load_schedules(&schedules));
        models.load_feedback();
        pool.install(|| models.run(2, 1));
        assert!(models.scalar.state().columns.sums.iter().any(|&sum| sum > 0 && sum < 15));
    }
}

#[test]
fn blocks_are_quantised_as_single_costs_are() {
    let extremes = [f32::MIN, -0.0, f32::MIN_POSITIVE, 1.0, f32::MAX, f32::INFINITY];
    for cost_bits in Precision::COST_BITS {
        let precision = Precision { cost_bits, ..Precision::default() };
        let halves = (-2..(2 << cost_bits) + 2).map(|half| half as f32 / (2 << cost_bits) as f32);
        for cost in halves.flat_map(|at| [at.next_down(), at, at.next_up()]).chain(extremes) {
            let codes = Block::quantise(&[cost; LANES], precision);
            assert_eq!(codes.0, [precision.quantise_cost(cost).to_bits(); LANES], "{cost}");
        }
    }
}

/// The state wanders at random, so that lists are made, used, and outgrown in every way.
#[test]
fn sparse_sweeps_equal_scalar_sweeps() {
    // With the largest table, even a neuron at its very edge is told from a silent one.
    let precision = Precision { rom_size: 256, ..Precision::default() };
    let table = SigmoidTable::new(precision);
    let mut random = Pcg64::seed_from_u64(0);
    let costs = Array2::from_shape_simple_fn((30, 250), || random.random::<f32>());
    let codes = CostCodes::new(&costs, precision);
    let mut model = Model::scalar(precision);
    model.load_costs(&costs);
    model.load_schedules(&[GainSchedule::constant(2000.0); 30]);

    for kernel in Kernel::available() {
        let mut vector = VectorSweep::new(kernel, &table);
        vector.load_costs(&costs, precision);
        let (mut state, mut sparse_sweeps) = (model.state().clone(), 0);
        for step in 0..3000 {
            let (row, column) = (random.random_range(0..30), random.random_range(0..250));
            let potential = Potential::from_num(random.random_range(-7.0..7.0));
            match random.random_range(0..40) {
                0 => state.decays[row].gain = FineGain::from_num(random.random_range(900..4000)),
                1 => {
                    let cheapest =
                        |&a: &usize, &b: &usize| costs[[row, a]].total_cmp(&costs[[row, b]]);
                    state.feedback.fill((0, Bias::ZERO));
                    state.feedback[row] =
                        ((0..250).min_by(cheapest).unwrap(), Bias::from_num(step % 2));
                    vector.load_feedback(&state.feedback);
                }
                2..20 => state.rows.potentials[row] = potential,
                _ => state.columns.potentials[column] = potential,
            }
            let mut expected = state.clone();
            scalar::sweep(&codes, &table, precision, &mut expected);
            vector.sweep(&table, precision, &mut state, u32::MAX);
            assert!(state == expected, "{} differs at step {step}", kernel.name());
            sparse_sweeps += usize::from(vector.shortlist.in_use());
        }
        assert!((500..3000).contains(&sparse_sweeps), "{sparse_sweeps} sweeps were sparse");
    }
}
