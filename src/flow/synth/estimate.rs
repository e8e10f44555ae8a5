//! What a design takes, without running any tool.

use super::memories::{Style, count};
use super::weights::FITTED;
use super::{Design, Top};
use crate::flow::board::Board;
use crate::job::items::POINT_AXES;
use crate::{Error, Result};

/// nextpnr may never finish routing a part that is fuller.
const ROUTABLE_PERCENT: usize = 80;

/// Three areas, and an IoU by its score.
const BOX_PRODUCTS: usize = 4;

/// A part's resources, or a design's use of them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Resources {
    /// Look-up tables, with those that serve as carry chains or as distributed RAM.
    pub luts: usize,
    pub ffs: usize,
    /// Block RAMs; on Xilinx parts, 18-kbit halves.
    pub brams: usize,
    /// The UP5K's large single-port RAMs.
    pub sprams: usize,
    pub dsps: usize,
}

impl Board {
    /// What the board's part has.
    pub fn capacity(self) -> Resources {
        let (luts, ffs, brams, sprams, dsps) = match self {
            Self::Icebreaker => (5280, 5280, 30, 4, 8),
            Self::Ulx3s25f => (24_288, 24_288, 56, 0, 28),
            Self::Ulx3s85f => (83_640, 83_640, 208, 0, 156),
            Self::TangNano20k => (20_736, 15_552, 46, 0, 48),
            Self::ArtyA7 => (20_800, 41_600, 100, 0, 90),
        };
        Resources { luts, ffs, brams, sprams, dsps }
    }
}

impl Resources {
    /// Each resource's name, its amount, and how to need less of it.
    pub fn each(&self) -> [(&'static str, usize, &'static str); 5] {
        const FEWER_LANES: &str = "use a smaller --tile";
        [
            ("DSPs", self.dsps, FEWER_LANES),
            ("block RAMs", self.brams, "lower --size, --cost-bits, --column-units or --tile"),
            ("single-port RAMs", self.sprams, "lower --size"),
            ("LUTs", self.luts, "use a smaller --tile, --rom-size or --column-units"),
            ("flip-flops", self.ffs, FEWER_LANES),
        ]
    }

    /// Refuses a design that needs more than `board` has.
    pub fn check_fit(&self, board: Board, has_solver: bool) -> Result<()> {
        // Most DSPs are the lanes', which stay.
        let way_out = match has_solver && self.dsps <= board.capacity().dsps {
            true => ", or leave the solver out with --on-chip network",
            false => "",
        };
        let mut pairs = self.each().into_iter().zip(board.capacity().each());
        match pairs.find(|((_, used, _), (_, available, _))| used > available) {
            Some(((name, used, remedy), (_, available, _))) => Err(Error::Failed(format!(
                "the design does not fit: it needs {used} {name} and the {board} has {available}; {remedy}{way_out}"
            ))),
            None => Ok(()),
        }
    }
}

impl Design {
    /// Refuses a design that the estimate says cannot fit.
    pub fn check_fit(&self) -> Result<()> {
        self.estimate().check_fit(self.board, self.config.core.can.takes_jobs())
    }

    /// Whether it fits with enough LUTs to spare that it should also place and route.
    pub fn has_room(&self) -> bool {
        let is_sparse = 100 * self.estimate().luts <= ROUTABLE_PERCENT * self.board.capacity().luts;
        is_sparse && self.check_fit().is_ok()
    }

    /// DSPs and RAMs are counted. LUTs and flip-flops come from a fit to synthesis results.
    pub fn estimate(&self) -> Resources {
        let (family, core) = (self.board.family(), &self.config.core);
        let [luts, ffs] = FITTED.logic(&self.terms(), family);
        // A solver's harness has a register for each input, and two and a gate for each output.
        let solver = (self.top == Top::Solver).then(|| super::solver(&self.config).ok()).flatten();
        let [inputs, outputs] = [false, true].map(|outputs| -> usize {
            let ports = solver.iter().flat_map(|solver| solver.ports());
            ports
                .filter(|port| port.role.is_output() == outputs)
                .map(|port| port.bits as usize)
                .sum()
        });
        Resources {
            luts: luts + outputs,
            ffs: ffs + inputs + 2 * outputs,
            brams: count(&self.memories, Style::Block, family),
            sprams: count(&self.memories, Style::Huge, family),
            dsps: self.networks() * core.tile.lanes()
                + BOX_PRODUCTS * usize::from(core.can.boxes)
                + POINT_AXES * core.point_pricers(),
        }
    }
}
