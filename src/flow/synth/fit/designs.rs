//! Seeded random designs.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

use crate::flow::board::Board;
use crate::flow::config::Config;
use crate::flow::synth::{Design, Resources};
use crate::network::Precision;
use crate::spec::{Abilities, Parameters, Tile};

const SIZES: std::ops::Range<f64> = 8.0..400.0;
const LARGEST_TILE: Tile = Tile { rows: 4, columns: 8 };

/// Endless designs that `board` has the RAMs and DSPs for. Their logic is not judged, so the
/// weights have no say in what they are fitted to.
pub fn random(board: Board, seed: u64) -> impl Iterator<Item = Design> {
    let mut random = Pcg32::seed_from_u64(seed);
    let draw = move || {
        let tile = Tile {
            rows: random.random_range(1..=LARGEST_TILE.rows),
            columns: random.random_range(1..=LARGEST_TILE.columns),
        };
        let precision = Precision {
            cost_bits: random.random_range(Precision::COST_BITS),
            activation_bits: random.random_range(Precision::ACTIVATION_BITS),
            rom_size: *Precision::ROM_SIZES.choose(&mut random)?,
        };
        let size = SIZES.start * libm::pow(SIZES.end / SIZES.start, random.random());
        let mut core = Parameters::new(size as usize, tile, precision);
        core.column_units = *core.valid_column_units().choose(&mut random)?;
        // A board's design has `NAME` alone, but the width of `NAME_solver`'s stream skews its banks.
        let stream_bits =
            Abilities::STREAM_BITS.choose(&mut random).copied().filter(|_| random.random());
        let jobs = [Abilities::pairs, Abilities::tours, Abilities::pairs_and_tours];
        core.can = stream_bits.map_or(Abilities::NETWORK, *jobs.choose(&mut random)?);
        if core.can.takes_jobs() {
            core.can = core.can.with_items(random.random_ratio(1, 4), random.random_ratio(1, 3));
        }
        core.validate().ok()?;
        let target = Some((board, board.default_clock_mhz(core.can)));
        let design = Design::new(&Config { name: "wangnet".into(), core, target }).ok()?;
        Resources { luts: 0, ffs: 0, ..design.estimate() }
            .check_fit(board, false)
            .ok()
            .map(|()| design)
    };
    std::iter::repeat_with(draw).flatten()
}
