//! Small problems of every kind, against a search of all matchings.

use ndarray::Array2;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use wangnet::{Assignment, AssignmentSolver, Error, Finish};

#[derive(Debug, Clone)]
struct Case {
    costs: Array2<f64>,
    maximize: bool,
    limit: Option<f64>,
    iterations: Option<u32>,
}

/// The best total for each number of pairs, as a minimiser sees it, with the size of its terms.
type Optima = Vec<Option<(f64, f64)>>;

impl Case {
    fn solve(&self, finish: Finish) -> wangnet::Result<Assignment> {
        let mut solver = AssignmentSolver::new().finish(finish).maximize(self.maximize);
        if let Some(limit) = self.limit {
            solver = solver.cost_limit(limit);
        }
        if let Some(iterations) = self.iterations {
            solver = solver.iterations(iterations);
        }
        solver.solve(self.costs.view())
    }

    fn signed(&self, value: f64) -> f64 {
        if self.maximize { -value } else { value }
    }

    fn allows(&self, cost: f64) -> bool {
        cost.is_finite() && self.limit.is_none_or(|limit| self.signed(cost) <= self.signed(limit))
    }

    /// The size of the objective's terms for unmatched rows. A limit far above the costs must not
    /// add to it.
    fn forfeit(&self, unmatched: usize) -> f64 {
        let allowed = self.costs.iter().filter(|&&cost| self.allows(cost));
        let largest = allowed.fold(0.0, |largest, cost| cost.abs().max(largest));
        self.limit.map_or(0.0, |limit| limit.abs().min(largest) * unmatched as f64)
    }

    fn optima(&self) -> Optima {
        let mut optima = vec![None; self.costs.nrows().min(self.costs.ncols()) + 1];
        self.enumerate(0, 0, (0.0, 0.0), &mut optima);
        optima
    }

    fn enumerate(&self, row: usize, taken: u32, (total, size): (f64, f64), optima: &mut Optima) {
        if row == self.costs.nrows() {
            let best = &mut optima[taken.count_ones() as usize];
            if best.is_none_or(|(least, _)| total < least) {
                *best = Some((total, size));
            }
            return;
        }
        self.enumerate(row + 1, taken, (total, size), optima);
        for (column, &cost) in self.costs.row(row).iter().enumerate() {
            if taken & (1 << column) == 0 && self.allows(cost) {
                let sums = (total + self.signed(cost), size + cost.abs());
                self.enumerate(row + 1, taken | (1 << column), sums, optima);
            }
        }
    }

    fn assert_well_formed(&self, answer: &Assignment) {
        let (rows, columns): (Vec<_>, Vec<_>) = answer.pairs.iter().copied().unzip();
        assert!(rows.is_sorted());
        let sides = [(rows, &answer.unmatched_rows), (columns, &answer.unmatched_columns)];
        for ((mut indices, unmatched), &count) in sides.into_iter().zip(self.costs.shape()) {
            indices.extend(unmatched);
            indices.sort_unstable();
            assert!(indices.into_iter().eq(0..count) && unmatched.is_sorted());
        }
        assert!(answer.pairs.iter().all(|&pair| self.allows(self.costs[pair])));
        assert_eq!(answer.cost, answer.pairs.iter().map(|&pair| self.costs[pair]).sum::<f64>());
    }

    fn check(&self, finish: Finish) {
        let optima = self.optima();
        if self.limit.is_none() && optima[optima.len() - 1].is_none() {
            return assert!(matches!(self.solve(finish), Err(Error::Infeasible(_))));
        }
        let answer = self.solve(finish).unwrap();
        self.assert_well_formed(&answer);
        let pairs = answer.pairs.len();
        assert!(self.limit.is_some() || pairs + 1 == optima.len());

        // Rounding is allowed for in proportion to the optimum's own terms, not to the matrix's.
        let (cost, bound) = (self.signed(answer.cost), self.signed(answer.bound));
        let (least, size) = optima[pairs].unwrap();
        let size = size + self.forfeit(optima.len() - 1 - pairs);
        assert!(bound <= cost && bound <= least + 1e-11 * size, "{answer:?} against {least}");
        if finish == Finish::Wta {
            return;
        }
        assert_eq!(bound, cost);
        let Some(limit) = self.limit.map(|limit| self.signed(limit)) else { return };
        for (count, other) in optima.iter().enumerate() {
            let Some((total, other_size)) = *other else { continue };
            let handicap = (pairs as f64 - count as f64) * limit;
            let rounding = 1e-11 * (size + other_size + handicap.abs());
            assert!(cost <= total + handicap + rounding, "{answer:?} against {count} pairs");
        }
    }
}

/// Kinds of entry: ties, both signs, tiny, huge, and small ones beside sentinels or forbidden pairs.
fn entries() -> impl Strategy<Value = BoxedStrategy<f64>> {
    let beside = |other: f64| prop_oneof![3 => 0.0..1.0, 2 => Just(other)].boxed();
    select(vec![
        (0..3).prop_map(f64::from).boxed(),
        (0..=10).prop_map(|tenths| f64::from(tenths) / 10.0).boxed(),
        (-100.0..100.0).boxed(),
        (0.0..1e-300).boxed(),
        (0..50u64).prop_map(f64::from_bits).boxed(),
        (-1e307..1e307).boxed(),
        (-300..300).prop_map(|exponent| 10f64.powi(exponent)).boxed(),
        (0.0..1.0).prop_map(|cost| cost + 1e9).boxed(),
        beside(1e9),
        beside(1e30),
        beside(1e307),
        beside(f64::INFINITY),
        prop_oneof![(-2..3).prop_map(f64::from), Just(f64::INFINITY)].boxed(),
    ])
}

fn cases() -> impl Strategy<Value = Case> {
    (entries(), 0..=6usize, 0..=6usize, any::<bool>()).prop_flat_map(
        |(entry, rows, wide, square)| {
            let shape = (rows, if square { rows } else { wide });
            let limit = prop_oneof![4 => entry.clone(), 1 => Just(1e20)];
            let limit = prop::option::weighted(0.3, limit.prop_filter("finite", |l| l.is_finite()));
            let costs = prop::collection::vec(entry, shape.0 * shape.1);
            (costs, any::<bool>(), any::<bool>(), limit, prop::option::of(1..60u32)).prop_map(
                move |(costs, maximize, mirror, limit, iterations)| {
                    // Mirrored, a sentinel is shunned by a maximiser too; otherwise it is sought.
                    let sign = if maximize && mirror { -1.0 } else { 1.0 };
                    let costs = Array2::from_shape_vec(shape, costs).unwrap() * sign;
                    Case { costs, maximize, limit: limit.map(|limit| limit * sign), iterations }
                },
            )
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 10_000,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_exact_finish_is_optimal(case in cases()) {
        case.check(Finish::Exact);
    }

    #[test]
    fn winner_takes_all_is_feasible_and_its_bound_is_true(case in cases()) {
        case.check(Finish::Wta);
    }
}
