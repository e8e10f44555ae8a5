//! A row's best arcs.

use super::ports::*;
use crate::hardware::prelude::*;
use crate::job::tours::tuning::CANDIDATES;

const LAST_RANK: i64 = CANDIDATES as i64 - 1;

declare! {
    /// Sorts a row's arcs into a list as they come, and names its winner 3 cycles after the last.
    /// Then the list drains, while the next row is on its way.
    ///
    /// If all its cities are on the route, or all are not, the best of the other kind comes last.
    pub struct Shortlist(core: &Parameters) {
        about: About = About::of::<Self>().constants(named![LAST_RANK]),
        reset: Reset,
        pub course: Course<In> = Course::new(core),
        pub arc: Flow<Query<In>> = Flow::new(Query::new(core)),
        pub arc_cost: Signal<In> = net_cost(core),
        /// The best so far of the cities that are not on the route.
        pub winner: Candidate<Out> = Candidate::new(core),
        /// The row has ended, and that is its winner.
        pub decided: Signal<Out, bool>,
        pub listed: Flow<Listed<Out>> = Flow::new(Listed::new(core)),
        visited: Ram = Ram::new(core.size, 1),
        beats: Vec<Signal<Wire, bool>> = several(CANDIDATES, Signal::flag),
        heard: Flow<Query<Reg>> = Flow::new(Query::new(core)),
        heard_cost: Signal<Reg> = net_cost(core),
        entry: Candidate<Reg> = Candidate::new(core),
        entry_visited: Signal<Reg, bool>,
        entry_ends_row: Signal<Reg, bool>,
        list: Vec<Candidate<Reg>> = several(CANDIDATES, || Candidate::new(core)),
        /// The best of the cities that are on the route, and then the dearer of it and the winner.
        behind: Candidate<Reg> = Candidate::new(core),
        bridge: Candidate<Reg> = Candidate::new(core),
        draining: Signal<Reg, bool>,
        rank: Signal<Reg> = rank(),
        last: Const<usize> = Const::new(CANDIDATES - 1),
    }
}

impl Logic for Shortlist {
    #[hdl_gen]
    fn update(&mut self) {
        // The samples leave city 0 alone on the route.
        if self.course.phase.val() == Phase::Sampling {
            self.visited.write.next = self.entry.filled.val();
            self.visited.write_address.next = self.entry.city.val();
            self.visited.write_data.next = unsigned_cast(self.entry.city.val() == 0);
        } else {
            self.visited.write.next = self.decided.val() && self.winner.filled.val();
            self.visited.write_address.next = self.winner.city.val();
            self.visited.write_data.next = 1;
        }
        self.visited.read_address.next = self.arc.to.val();
        Flow::join(&mut self.arc, &mut self.heard);
        self.heard.valid.next =
            !self.reset.val() && self.arc.valid.val() && self.arc.purpose.val() == Purpose::Survey;
        self.heard_cost.next = self.arc_cost.val();
        self.entry.filled.next = !self.reset.val() && self.heard.valid.val();
        self.entry.city.next = self.heard.to.val();
        self.entry.cost.next = self.heard_cost.val();
        self.entry_visited.next =
            self.course.phase.val() == Phase::Sampling || self.visited.read_data.val() != 0;
        self.entry_ends_row.next = self.heard.last.val();
        if self.heard.valid.val() {
            self.listed.from.next = self.heard.from.val();
        }

        // To drain, every place is beaten by an entry that is not filled.
        for place in 0..self.list.len() {
            self.beats[place].next = self.draining.val()
                || (self.entry.filled.val()
                    && (!self.list[place].filled.val()
                        || self.entry.cost.val() - self.list[place].cost.val() < 0));
            if self.beats[place].val() {
                Candidate::join(&mut self.entry, &mut self.list[place]);
            }
        }
        for place in 1..self.list.len() {
            if self.beats[place].val() && self.beats[place - 1].val() {
                self.list[place].filled.next = self.list[place - 1].filled.val();
                self.list[place].city.next = self.list[place - 1].city.val();
                self.list[place].cost.next = self.list[place - 1].cost.val();
            }
        }
        if self.entry.filled.val()
            && self.entry_visited.val()
            && (!self.behind.filled.val() || self.entry.cost.val() - self.behind.cost.val() < 0)
        {
            Candidate::join(&mut self.entry, &mut self.behind);
        }
        if self.entry.filled.val()
            && !self.entry_visited.val()
            && (!self.winner.filled.val() || self.entry.cost.val() - self.winner.cost.val() < 0)
        {
            Candidate::join(&mut self.entry, &mut self.winner);
        }
        self.decided.next =
            !self.reset.val() && self.entry.filled.val() && self.entry_ends_row.val();

        if self.winner.filled.val() && self.behind.cost.val() - self.winner.cost.val() < 0 {
            Candidate::join(&mut self.winner, &mut self.bridge);
        } else {
            Candidate::join(&mut self.behind, &mut self.bridge);
        }
        self.draining.next = !self.reset.val()
            && (self.decided.val() || (self.draining.val() && self.rank.val() != 0));
        self.rank.next = LAST_RANK;
        if self.draining.val() {
            self.rank.next = self.rank.val() - 1;
        }
        self.listed.valid.next = !self.reset.val() && self.draining.val();
        self.listed.rank.next = self.rank.val();
        Candidate::join(&mut self.list[self.last.val()], &mut self.listed.candidate);
        if self.rank.val() == LAST_RANK
            && self.list[self.last.val()].filled.val()
            && self.list[self.last.val()].cost.val() - self.bridge.cost.val() < 0
        {
            Candidate::join(&mut self.bridge, &mut self.listed.candidate);
        }

        if self.decided.val() || self.course.phase.val() == Phase::Checking {
            self.winner.filled.next = false;
            self.behind.filled.next = false;
        }
        for place in 0..self.list.len() {
            if self.course.phase.val() == Phase::Checking {
                self.list[place].filled.next = false;
            }
        }
    }
}
