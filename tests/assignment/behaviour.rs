//! What users of SciPy and `lap` expect.

use ndarray::{Array2, array, s};
use wangnet::{AssignmentSolver, Error, Finish};

const INF: f64 = f64::INFINITY;

fn message(mut solver: AssignmentSolver, costs: Array2<f64>) -> String {
    solver.solve(costs.view()).unwrap_err().to_string()
}

#[test]
fn a_cost_limit_gives_the_pairs_that_lapjv_gives() {
    let pairs = |costs: Array2<f64>, limit| {
        AssignmentSolver::new().cost_limit(limit).solve(costs.view()).unwrap().pairs
    };
    // Both crossing pairs are under the limit, but together they save less than the best one.
    assert_eq!(pairs(array![[0.1, 0.6], [0.6, 5.0]], 1.0), [(0, 0)]);
    assert_eq!(pairs(array![[0.4, 0.6], [0.6, 5.0]], 1.0), [(0, 1), (1, 0)]);
    assert_eq!(pairs(array![[INF, INF], [0.2, 0.3]], 1.0), [(1, 0)]);
    assert_eq!(pairs(array![[-1.0]], -2.0), []);
    assert_eq!(pairs(array![[-3.0]], -2.0), [(0, 0)]);
    assert_eq!(pairs(array![[1.0]], 1.0), [(0, 0)]);
    assert_eq!(pairs(array![[7.0]], INF), [(0, 0)]);
}

#[test]
fn a_pair_at_the_limit_is_matched() {
    let answer = AssignmentSolver::new().cost_limit(1.0).solve(array![[2.0, 1.0, 3.0]].view());
    assert_eq!(answer.unwrap().pairs, [(0, 1)]);
}

#[test]
fn a_constant_matrix_gives_the_identity() {
    let answer = AssignmentSolver::new().solve(Array2::from_elem((40, 40), 7.0).view()).unwrap();
    assert!(answer.pairs.iter().all(|(row, column)| row == column));
    assert_eq!(answer.cost, 280.0);
}

#[test]
fn an_empty_matrix_leaves_everything_unmatched() {
    let answer = AssignmentSolver::new().solve(Array2::zeros((3, 0)).view()).unwrap();
    assert_eq!((answer.pairs, answer.unmatched_rows), (vec![], vec![0, 1, 2]));
    assert_eq!((answer.cost.to_string(), answer.iterations), ("0".into(), 0));
}

#[test]
fn the_largest_float_works_as_a_sentinel() {
    let big = f64::MAX;
    let costs = array![[big, 0.02, 0.01], [0.01, big, 0.02], [0.02, 0.01, big]];
    let answer = AssignmentSolver::new().solve(costs.view()).unwrap();
    assert_eq!(answer.pairs, [(0, 2), (1, 0), (2, 1)]);
    assert!(message(AssignmentSolver::new(), Array2::from_elem((2, 2), big)).contains("too large"));
}

#[test]
fn errors_name_the_cause_in_the_users_orientation() {
    let solver = AssignmentSolver::new;
    let tall = array![[1.0, 2.0], [3.0, 4.0], [5.0, f64::NAN]];
    assert!(message(solver(), tall).contains("row 2, column 1 (from 0) is NaN"));
    assert!(message(solver(), array![[-INF]]).contains("is -inf"));
    assert!(message(solver().cost_limit(f64::NAN), array![[1.0]]).contains("finite"));
    assert!(message(solver().iterations(0), array![[1.0]]).contains("from 1 to 1048575, not 0"));
    assert_eq!(
        message(solver(), array![[1.0, INF], [2.0, INF], [3.0, INF]]),
        "infeasible: every pair in column 1 (from 0) is forbidden"
    );
    assert_eq!(
        message(solver(), array![[1.0, INF, INF], [2.0, INF, INF]]),
        "infeasible: 2 rows, among them row 1 (from 0), are allowed only 1 column between them"
    );
}

#[test]
fn neither_memory_order_nor_earlier_problems_change_an_answer() {
    let large = Array2::from_shape_fn((70, 90), |(row, column)| (row * column % 37) as f64);
    for finish in [Finish::Exact, Finish::Wta] {
        let mut reused = AssignmentSolver::new().finish(finish);
        for view in
            [large.view(), large.slice(s![..;-3, ..;2]), large.t(), large.slice(s![..5, ..5])]
        {
            let failure = reused.solve(array![[INF]].view());
            assert!(matches!(failure, Err(Error::Infeasible(_))));
            let fresh =
                AssignmentSolver::new().finish(finish).solve(view.as_standard_layout().view());
            assert_eq!(reused.solve(view).unwrap(), fresh.unwrap());
        }
    }
}
