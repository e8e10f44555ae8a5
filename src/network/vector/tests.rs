//! Every kernel that this processor has must equal the scalar model after every iteration.

use ndarray::Array2;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::{Kernel, NEURONS_PER_TASK};
use crate::network::model::Model;
use crate::network::{ColumnRule, Dynamics, Feedback, GainSchedule, Potentials, Precision};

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
