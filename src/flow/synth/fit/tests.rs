use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use super::*;

/// The held-out errors of the priors, and of a fit, when `truth` with 1 % of noise stands for Yosys.
fn errors_before_and_after(board: Board, truth: &Weights) -> [[(f64, f64); 2]; 2] {
    let (family, mut random) = (board.family(), Pcg32::seed_from_u64(0));
    let sample = |design: Design| {
        let noisy = |count: usize| (count as f64 * random.random_range(0.99..1.01)) as usize;
        let terms = design.terms();
        Sample { logic: truth.logic(&terms, family).map(noisy), terms }
    };
    let (fitted, held_out) = split(designs::random(board, 0).take(DESIGNS).map(sample).collect());
    assert_eq!((fitted.len(), held_out.len()), (54, 18));
    let mut weights = Weights::default();
    fit(&mut weights, family, &fitted);
    [Weights::default(), weights].map(|weights| errors(&weights, family, &held_out))
}

#[test]
fn a_fit_to_noisy_counts_predicts_the_designs_that_it_never_saw() {
    let mut random = Pcg32::seed_from_u64(1);
    for board in BOARDS {
        // A made-up family, whose parts take more LUTs and fewer flip-flops than their priors.
        let mut truth = Weights::default();
        let terms = designs::random(board, 0).next().unwrap().terms();
        for Term { name, prior: [luts, ffs], .. } in terms {
            let factors = [random.random_range(1.0..2.0), random.random_range(0.4..1.0)];
            truth.set(name, board.family(), [luts * factors[0], ffs * factors[1]]);
        }
        let [before, after] = errors_before_and_after(board, &truth);
        assert!(before.iter().all(|&(mean, _)| mean > 0.1), "{board}: {before:?}");
        assert!(after.iter().all(|&(_, worst)| worst < 0.04), "{board}: {after:?}");
    }
}

#[test]
fn the_priors_let_a_fit_reach_the_stored_weights_of_every_family() {
    for board in BOARDS {
        let [_, after] = errors_before_and_after(board, &FITTED);
        assert!(after.iter().all(|&(_, worst)| worst < 0.04), "{board}: {after:?}");
    }
}

#[test]
fn the_designs_follow_the_seed_and_have_every_term() {
    let draw = |seed| Vec::from_iter(designs::random(Board::Ulx3s85f, seed).take(12));
    let cores =
        |designs: &[Design]| Vec::from_iter(designs.iter().map(|design| design.config.core));
    let designs = draw(0);
    assert_eq!(cores(&designs), cores(&draw(0)));
    assert_ne!(cores(&designs), cores(&draw(1)));

    // A term that no design has would keep its prior unnoticed.
    let terms = designs::random(Board::Ulx3s85f, 0).take(DESIGNS).flat_map(|design| design.terms());
    let present = Vec::from_iter(terms.filter(|term| term.count > 0).map(|term| term.name));
    for term in designs[0].terms() {
        assert!(present.contains(&term.name), "{}", term.name);
    }
}
