//! Every word of the memories that the rows' and the columns' units have.
//!
//! Each row, or column, has one live neuron, so that its sum is one activation. That activation
//! spells a digit of the word's address in each round, and is neither 0 nor the ROM's largest. A
//! word that is lost, stale or another address's therefore changes a sum in some round.

use ndarray::Array2;
use rand::Rng;

use super::setup::{Exercise, plain};
use crate::Result;
use crate::engine::Engine;
use crate::network::format::{Bias, Drive, Precision};
use crate::network::sigmoid::SigmoidTable;
use crate::network::{Dynamics, Feedback, GainSchedule, Potentials};

/// A drive that reads the ROM's last entry.
const TOP_DRIVE: f64 = 6.0;
/// A change of drive that takes any neuron to an end of the ROM.
const ROM_SPAN: f64 = 16.0;
/// So many spans still fit a potential.
const MOST_DIGITS: usize = 60;

/// For each digit, a drive with an activation of its own. A bias can hold each exactly.
fn digit_drives(precision: Precision) -> Vec<f64> {
    let table = SigmoidTable::new(precision);
    let activation = |drive: f64| table.activation(Drive::from_num(drive));
    let biases = (Bias::from_num(-6).to_bits()..Bias::from_num(3).to_bits()).map(Bias::from_bits);
    let mut drives: Vec<f64> = biases.map(|bias| bias.to_num()).collect();
    drives.retain(|&drive| activation(drive) != 0 && activation(drive) != activation(TOP_DRIVE));
    drives.dedup_by_key(|drive| activation(*drive));
    drives.truncate(MOST_DIGITS);
    drives
}

/// For each round, the digit of each of `count` elements that lie across `units` memories.
fn rounds(count: usize, units: usize, base: usize) -> Vec<Vec<usize>> {
    let round = |(place, turn): (usize, usize)| {
        (0..count).map(|index| (index / units / place + index % units + turn) % base).collect()
    };
    let higher = (1..).map(|power| base.pow(power)).take_while(|place| place * units < count);
    // The lowest digit comes twice, so that every word changes.
    [(1, 0), (1, 1)].into_iter().chain(higher.map(|place| (place, 0))).map(round).collect()
}

/// The second iteration starts from the momenta that the first one stored.
fn with_momentum() -> Dynamics {
    Dynamics { momentum_shift: 3, ..plain(2) }
}

impl Exercise {
    /// Potentials and momenta, the lanes' copy, feedback, gains and schedules. Row sums too, if
    /// there are more `columns` than the tile has.
    pub(super) fn row_words(&mut self, columns: usize) -> Result<()> {
        let (size, drives) = (self.core.size, digit_drives(self.core.precision));
        let cost = |(_, column)| if column == 0 { 0.5 } else { f32::INFINITY };
        self.script.load_costs(&Array2::from_shape_fn((size, columns), cost))?;
        for digits in rounds(size, self.core.tile.rows, drives.len()) {
            // The gain cancels the potential, and the bias brings the drive down to the digit's.
            let height = |digit: usize| ROM_SPAN * (digit + 1) as f64;
            let rows = digits.iter().map(|&digit| height(digit) + self.fraction()).collect();
            self.script.load_potentials(&Potentials { rows, columns: vec![TOP_DRIVE; columns] })?;
            let feedback =
                |&digit: &usize| Feedback { successor: 0, bias: drives[digit] - TOP_DRIVE };
            self.script.load_feedback(&digits.iter().map(feedback).collect::<Vec<_>>())?;
            let schedule = |&digit: &usize| GainSchedule {
                start: 2.0 * height(digit),
                limit: self.random.random_range(2.0 * height(digit + 1)..4095.0),
                tau: libm::exp(self.random.random_range(-1.0..5.0)),
            };
            self.script.load_schedules(&digits.iter().map(schedule).collect::<Vec<_>>())?;
            self.script.run(&with_momentum())?;
            self.script.gains()?;
        }
        Ok(())
    }

    /// Potentials and momenta, and the lanes' copy.
    pub(super) fn column_words(&mut self) -> Result<()> {
        let (size, drives) = (self.core.size, digit_drives(self.core.precision));
        self.script.load_costs(&Array2::zeros((1, size)))?;
        self.script.load_schedules(&[GainSchedule::constant(0.0)])?;
        self.script.load_feedback(&[Feedback::default()])?;
        let rounds = rounds(size, self.core.column_units, drives.len());
        for (digits, sign) in rounds.into_iter().zip([1.0, -1.0].into_iter().cycle()) {
            // Far from 0, which a lost word would read.
            let height = sign * f64::from(self.random.random_range(32..1000));
            let potential = |&digit: &usize| height + drives[digit] + self.fraction();
            let columns = digits.iter().map(potential).collect();
            self.script.load_potentials(&Potentials { rows: vec![-height], columns })?;
            self.script.run(&with_momentum())?;
        }
        Ok(())
    }

    /// Random bits for the part of a potential that no drive sees.
    fn fraction(&mut self) -> f64 {
        f64::from(self.random.random::<u8>()) / 256.0 * Drive::DELTA.to_num::<f64>()
    }
}
