//! How close the network's own answer comes to the optimum, with no exact finish.

use ndarray::Array2;
use wangnet::internals::{Problem, ReadOptions, read};
use wangnet::{AssignmentSolver, Finish};

use crate::{Costs, Result, data_folder, print_header};

/// No setting of the solver was chosen on the seeds from here on.
const FIRST_SEED: u64 = 1_000_000;

/// Prints a row for each family of matrices.
pub fn winner_takes_all() -> Result<()> {
    print_header(&[
        "Costs",
        "Shape",
        "Matrices",
        "Iterations",
        "Optimal",
        "Mean error",
        "Bound's gap",
    ]);
    let solver = AssignmentSolver::new().finish(Finish::Wta);
    for costs in [Costs::Tenths(0, 10), Costs::Tenths(1, 100)] {
        let sides = (3..=20).cycle().take(9000).zip(FIRST_SEED..);
        let matrices = sides.map(|(side, seed)| costs.draw((side, side), seed)).collect();
        print_row(&format!("{costs} | 3×3 to 20×20"), solver.clone().iterations(49), matrices)?;
    }
    for (costs, shape, count) in [
        (Costs::Uniform, (64, 64), 200),
        (Costs::Uniform, (40, 64), 200),
        (Costs::Uniform, (200, 200), 50),
        (Costs::Uniform, (1000, 1000), 10),
        (Costs::Distances, (64, 64), 200),
        (Costs::Distances, (200, 200), 50),
    ] {
        let matrices = (FIRST_SEED..).take(count).map(|seed| costs.draw(shape, seed)).collect();
        print_row(&format!("{costs} | {}×{}", shape.0, shape.1), solver.clone(), matrices)?;
    }

    let mut matrices = Vec::new();
    for side in [100, 200, 300, 400, 800] {
        let path = data_folder("orlib")?.join(format!("assign{side}.txt"));
        let Problem::Assignment(problem) = read(&path, &ReadOptions::default())?.problem else {
            return Err(format!("{} is not an assignment problem", path.display()).into());
        };
        matrices.push(problem.costs);
    }
    print_row("OR-Library | 100×100 to 800×800", solver, matrices)
}

fn print_row(label: &str, mut solver: AssignmentSolver, matrices: Vec<Array2<f64>>) -> Result<()> {
    let (mut optimal, mut error, mut gap, mut iterations) = (0.0, 0.0, 0.0, 0);
    for costs in &matrices {
        let optimum = AssignmentSolver::new().solve(costs.view())?.cost;
        let answer = solver.solve(costs.view())?;
        // A miss counts as 100 % at most, since an optimum can be zero.
        let share = |miss: f64| if miss < 1e-9 { 0.0 } else { f64::min(miss / optimum, 1.0) };
        optimal += f64::from(share(answer.cost - optimum) == 0.0);
        error += share(answer.cost - optimum);
        gap += share(optimum - answer.bound);
        iterations = answer.iterations.max(iterations);
    }
    let count = matrices.len();
    let [optimal, error, gap] = [optimal, error, gap].map(|sum| 100.0 * sum / count as f64);
    println!("| {label} | {count} | {iterations} | {optimal:.2} % | {error:.4} % | {gap:.3} % |");
    Ok(())
}
