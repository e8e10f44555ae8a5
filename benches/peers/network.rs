//! The speed of the network's iterations.

use ndarray::Array2;
use wangnet::internals::*;

use crate::{Costs, Result, clock, figure, print_header, python};

/// At this gain and drive every neuron is inside the sigmoid table, so that none can be skipped.
const DENSE_GAIN: f64 = 1.0;
const DENSE_DRIVE: f64 = -5.0;

fn dynamics(iterations: u32) -> Dynamics {
    Dynamics {
        iterations,
        step_shift: 1,
        momentum_shift: 1,
        target_sum: TargetSum::One,
        clamp_sums: true,
        column_rule: ColumnRule::ExactlyOne,
        tolerance: None,
    }
}

/// The seconds of one iteration, sums and updates together, in runs of 64.
fn iteration_seconds(mut model: Model, costs: &Array2<f64>, gain: f64, drive: f64) -> f64 {
    let side = costs.nrows();
    model.load_costs(&costs.mapv(|cost| cost as f32));
    model.load_schedules(&vec![GainSchedule::constant(gain); side]);
    let start = Potentials { rows: vec![drive; side], columns: vec![0.0; side] };
    let run = dynamics(64);
    let seconds = clock::fastest(|| {
        model.load_potentials(&start);
        model.run(&run)
    });
    seconds / f64::from(run.iterations)
}

/// Each kernel on dense activations, beside the scalar model and NumPy.
pub fn beside_numpy() -> Result<()> {
    print_header(&["n", "Code", "G updates/s", "× NumPy", "× scalar"]);
    for side in [16, 64, 256] {
        let costs = Costs::Uniform.draw((side, side), 0);
        let dense = |model| iteration_seconds(model, &costs, DENSE_GAIN, DENSE_DRIVE);
        let numpy = figure(&python::measure("network", std::slice::from_ref(&costs))?, "seconds")?;
        let scalar = dense(Model::scalar(Precision::default()));
        let kernels = Kernel::available()
            .map(|kernel| (kernel.name(), dense(Model::with_kernel(Precision::default(), kernel))));
        for (name, seconds) in kernels.chain([("scalar", scalar), ("NumPy", numpy)]) {
            let rate = (side * side) as f64 / seconds / 1e9;
            let (over_numpy, over_scalar) = (numpy / seconds, scalar / seconds);
            println!("| {side} | {name} | {rate:.2} | {over_numpy:.1} | {over_scalar:.1} |");
        }
    }
    Ok(())
}

/// The time of an iteration at two sizes, with all neurons active and with a solver's few.
pub fn growth() -> Result<()> {
    print_header(&["Activations", "n = 500", "n = 5,000", "Ratio (n² gives 100)"]);
    for name in ["dense", "as in a solve"] {
        let [small, large] = [500, 5000].map(|side| {
            // As in a solver's first stage, a row's cheapest costs are one unit of drive apart.
            let sparse = (f64::min(side as f64, 4000.0), -0.5);
            let (gain, drive) = if name == "dense" { (DENSE_GAIN, DENSE_DRIVE) } else { sparse };
            let costs = Costs::Uniform.draw((side, side), 0);
            1e6 * iteration_seconds(Model::new(Precision::default()), &costs, gain, drive)
        });
        println!("| {name} | {small:.1} µs | {large:.0} µs | {:.0} |", large / small);
    }
    Ok(())
}
