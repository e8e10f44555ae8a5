//! Exact assignment, from a matrix in memory to the answer.

use wangnet::{Assignment, AssignmentSolver};

use crate::{Costs, Result, clock, figure, print_header, python};

const CASES: [(Costs, usize); 8] = [
    (Costs::Uniform, 16),
    (Costs::Uniform, 64),
    (Costs::Uniform, 256),
    (Costs::Uniform, 512),
    (Costs::Uniform, 1024),
    (Costs::Distances, 512),
    (Costs::Whole(1, 1000), 512),
    (Costs::Whole(1, 100), 512),
];

/// Times all three on the same matrices, and fails unless wangnet's optima are SciPy's.
pub fn beside_scipy_and_lap() -> Result<()> {
    print_header(&["Costs", "n", "wangnet, µs", "SciPy, µs", "lap, µs", "÷ the faster", "Paths"]);
    for (costs, side) in CASES {
        let count = (8192 / side).min(64);
        let matrices: Vec<_> =
            (0..count as u64).map(|seed| costs.draw((side, side), seed)).collect();
        // A new solver each time, since the peers keep nothing between calls either.
        let solve_all = || -> wangnet::Result<Vec<Assignment>> {
            matrices.iter().map(|matrix| AssignmentSolver::new().solve(matrix.view())).collect()
        };
        let answers = solve_all()?;
        let ours = 1e6 * clock::fastest(solve_all) / count as f64;
        let peers = python::measure("assignment", &matrices)?;

        let total: f64 = answers.iter().map(|answer| answer.cost).sum();
        if (total / figure(&peers, "total")? - 1.0).abs() > 1e-12 {
            return Err(format!("{costs}, n = {side}: {total} differs from {peers}").into());
        }
        let (scipy, lap) = (1e6 * figure(&peers, "scipy")?, 1e6 * figure(&peers, "lap")?);
        let paths = answers.iter().map(|answer| answer.augmentations as f64).sum::<f64>();
        let (ratio, paths) = (ours / scipy.min(lap), paths / count as f64);
        println!(
            "| {costs} | {side} | {ours:.1} | {scipy:.1} | {lap:.1} | {ratio:.2} | {paths:.1} |"
        );
    }
    Ok(())
}
