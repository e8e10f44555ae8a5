//! The banks, behind their port.

use super::bank::Bank;
use super::port::CostPort;
use super::span_access::SpanAccess;
use super::span_reader::SpanReader;
use crate::hardware::prelude::*;
use crate::job::tours::tuning::MAGNIFIED_BITS;

declare! {
    /// The matrix, in one memory for each lane. It can be read by tiles, or by spans of one row.
    pub struct CostBanks(core: &Parameters, jobs: Option<&Port>) -> Wiring {
        about: About = About::of::<Self>()
            .variant(jobs.map_or(WORD_BITS, |port| port.stream_bits))
            .constants(named![MAGNIFIED_BITS]),
        /// Drops a job's request. The costs stay.
        reset: Reset,
        pub port: CostPort<Inward> = CostPort::new(core, jobs),
        address: Signal<Wire> = cost_address(core),
        /// Each lane's cost, with the skew undone.
        tile_cost: Vec<Vec<Signal<Wire>>> =
            several(core.tile.rows, || several(core.tile.columns, || cost(core))),
        access: Optional<SpanAccess> = jobs.map(SpanAccess::new).into(),
        /// A bank's copy takes the last cycle.
        late_skew: Optional<Delay<i64>> =
            Optional::when(core.skew() > 1, || Delay::new(skew(core), core.cost_stage() - 1)),
        bank: Vec<Vec<Bank>> =
            several(core.tile.rows, || several(core.tile.columns, || Bank::new(core))),
        reader: Optional<Wiring<SpanReader>> = jobs.map(|_| SpanReader::new(core)).into(),
        columns: Const<usize> = Const::new(core.tile.columns),
        skew: Const<usize> = Const::new(core.skew()),
        magnification: Const = Const::new(core.magnification().into()),
        cost_mask: Const = Const::new(core.cost_mask()),
        host_costs: Const<usize> = Const::new(core.costs_per_write()),
    }
}

impl Logic for CostBanks {
    #[hdl_gen]
    fn update(&mut self) {
        self.address.next = self.port.tile.address.val();
        if self.port.host.valid.val() {
            self.address.next = self.port.host.address.val();
        }
        if self.access.built.val() {
            Flow::join(&mut self.port.job.chunk, &mut self.access.chunk);
            Flow::join(&mut self.port.job.scan, &mut self.access.scan);
            self.reader.row.next = self.port.job.scan.row.val();
        }
        if self.magnification.val() != 0 {
            self.access.magnify.next = self.port.job.magnify.val();
        }
        if self.late_skew.built.val() {
            self.late_skew.early.next = self.port.tile.skew.val();
        }

        for r in 0..self.bank.len() {
            for c in 0..self.columns.val() {
                self.bank[r][c].cost_address.next = self.address.val();
                if self.access.built.val() {
                    // Each group of skewed rows gets a job's address and costs alike.
                    if self.access.banks.active.val() {
                        self.bank[r][c].cost_address.next = self.access.banks.address
                            [r % self.skew.val() * self.columns.val() + c]
                            .val();
                    }
                    self.bank[r][c].cost_write.next =
                        self.access.banks.write[r * self.columns.val() + c].val();
                    self.bank[r][c].cost_data.next =
                        self.access.banks.data[r % self.skew.val() * self.columns.val() + c].val();
                    self.reader.stored[r][c].next = self.bank[r][c].cost.val();
                }
                if !self.access.built.val() || self.port.host.valid.val() {
                    self.bank[r][c].cost_write.next = self.port.host.row[r].val()
                        && (self.port.host.valid.val() && self.port.host.column[c].val());
                    self.bank[r][c].cost_data.next =
                        self.port.host.costs[c % self.host_costs.val()].val();
                }

                // Bank row `r` of a group holds block `b` of the group's row `r - b`.
                self.tile_cost[r][c].next = self.bank[r][c].cost.val();
                if self.late_skew.built.val() {
                    self.bank[r][c].skew.next = self.late_skew.late.val();
                }
                for ahead in 1..self.skew.val() {
                    if self.bank[r][c].near_skew.val() == unsigned_cast(ahead) {
                        self.tile_cost[r][c].next = self.bank
                            [r - r % self.skew.val() + (r + ahead) % self.skew.val()][c]
                            .cost
                            .val();
                    }
                }
                self.port.tile.costs[r][c].next = self.tile_cost[r][c].val();
                if self.magnification.val() != 0 {
                    if self.access.magnified.val() {
                        self.port.tile.costs[r][c].next =
                            self.tile_cost[r][c].val() << self.magnification.val();
                    }
                    if self.access.magnified.val()
                        && (self.tile_cost[r][c].val() >> MAGNIFIED_BITS) != 0
                    {
                        self.port.tile.costs[r][c].next = self.cost_mask.val();
                    }
                }
            }
        }

        if self.reader.built.val() {
            for place in 0..(self.skew.val() * self.columns.val()) {
                self.port.job.costs[place].next = self.reader.costs[place].val();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;

    use super::*;
    use crate::hdl::bench::{Bench, Draw, random, set, stages, values};
    use crate::spec::Abilities;
    use crate::spec::samples::cores;

    /// Stores a matrix as the host does, one cost at a time.
    fn loaded(core: &Parameters, matrix: &Array2<i64>) -> Bench<Wiring<CostBanks>> {
        let (mut bench, tile, skew) =
            (Bench::new(CostBanks::new(core, Port::of_bus(core).as_ref())), core.tile, core.skew());
        for ((row, column), &cost) in matrix.indexed_iter() {
            let (unit, block, host) =
                (row % tile.rows, column / tile.columns, &mut bench.port.host);
            host.address.next = (block * core.row_depth() + row / tile.rows) as i64;
            set(&mut host.row, (0..).map(|r| r == unit - unit % skew + (unit + block) % skew));
            set(&mut host.column, (0..).map(|c| c == column % tile.columns));
            set(&mut host.costs, [cost; 2]);
            bench.pulse(|banks| &mut banks.port.host.valid);
        }
        bench
    }

    #[test]
    fn what_the_host_stores_comes_back_by_tiles_and_by_spans() {
        let mut dice = random(1);
        for core in cores().map(|core| Parameters { can: Abilities::pairs(64), ..core }) {
            let (tile, span, side) = (core.tile, core.span(), core.size);
            let matrix = Array2::from_shape_simple_fn((side, side), || {
                dice.unsigned(core.precision.cost_bits)
            });
            let mut bench = loaded(&core, &matrix);
            let assert_holds = |found: Vec<i64>, row: usize, first: usize| {
                let mut cells = found.iter().zip(first..side).filter(|_| row < side);
                assert!(
                    cells.all(|(&cost, column)| cost == matrix[(row, column)]),
                    "{row}, {first}"
                );
            };

            let tiles = ndarray::indices((side.div_ceil(tile.columns), core.row_depth()));
            for at in stages(tiles.into_iter().map(Some).collect()) {
                let (block, depth) = at[0].unwrap_or_default();
                bench.port.tile.address.next = (block * core.row_depth() + depth) as i64;
                bench.port.tile.skew.next = (block % core.skew()) as i64;
                if let Some((block, depth)) = at[core.cost_stage()] {
                    for (costs, row) in bench.port.tile.costs.iter().zip(depth * tile.rows..) {
                        assert_holds(values(costs), row, block * tile.columns);
                    }
                }
                bench.tick();
            }

            let spans = ndarray::indices((side, side.div_ceil(span)));
            for at in stages(spans.into_iter().map(Some).collect()) {
                let ((row, number), scan) = (at[0].unwrap_or_default(), &mut bench.port.job.scan);
                scan.valid.next = at[0].is_some();
                scan.row.next =
                    (((row / tile.rows) << core.row_ids().place_bits()) + row % tile.rows) as i64;
                scan.base.next = (number * core.span_stride()) as i64;
                if let Some((row, number)) = at[core.cost_stage() + 2] {
                    assert_holds(values(&bench.port.job.costs), row, number * span);
                }
                bench.tick();
            }
        }
    }
}
