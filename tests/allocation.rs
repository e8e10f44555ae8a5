//! A stream of frames allocates nothing. It is a program of its own, for its allocator.

use ndarray::{Array2, s};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use wangnet::{Assignment, AssignmentSolver};

#[test]
fn frames_that_are_no_larger_than_earlier_ones_allocate_nothing() {
    let mut random = Pcg32::seed_from_u64(0);
    let dense = Array2::from_shape_simple_fn((150, 150), || random.random::<f32>());
    let gated = dense.mapv(|cost| if cost < 0.01 { cost } else { 1e5 });
    let frames = [&dense, &gated].map(|all| {
        [
            all.view(),
            all.t(),
            all.slice(s![..9, ..]),
            all.slice(s![.., ..90]),
            all.slice(s![..;2, ..;3]),
        ]
    });
    for mut solver in [AssignmentSolver::new(), AssignmentSolver::new().cost_limit(0.02)] {
        let mut answer = Assignment::default();
        let [first, second] = [(); 2].map(|()| {
            allocation_counter::measure(|| {
                for &frame in frames.as_flattened() {
                    solver.solve_into(frame, &mut answer).unwrap();
                }
            })
        });
        assert!(first.count_total > 0 && second.count_total == 0, "{second:?}");
    }
}
