//! The search's loop.

use super::agenda::Agenda;
use super::breaker::Breaker;
use super::ports::Break;
use super::proposer::Proposer;
use super::screen::Screen;
use super::verdict::Verdict;
use crate::hardware::prelude::*;
use crate::hardware::tours::ports::*;

declare! {
    /// Looks for a 2-opt or 3-opt move that gains, from the end of its reset until it has found one.
    pub struct Search(core: &Parameters) -> Wiring {
        about: About = About::of::<Self>(),
        /// The lists and the route are learnt all the same.
        reset: Reset,
        pub course: Course<In> = Course::new(core),
        pub listed: Flow<Listed<In>> = Flow::new(Listed::new(core)),
        pub laid: Flow<Laid<In>> = Flow::new(Laid::new(core)),
        pub query: Flow<Query<Forward>> = Flow::new(Query::new(core)),
        pub closing_cost: Signal<In> = net_cost(core),
        pub found: Flow<Move<Forward>> = Flow::new(Move::new(core)),
        pub exhausted: Signal<Forward, bool>,
        agenda: Agenda = Agenda::new(core),
        proposer: Proposer = Proposer::new(core),
        breaker: Breaker = Breaker::new(core),
        screen: Screen = Screen::new(core),
        verdict: Verdict = Verdict::new(core),
    }
}

impl Logic for Search {
    #[hdl_gen]
    fn update(&mut self) {
        Course::join(&mut self.course, &mut self.agenda.course);
        Course::join(&mut self.course, &mut self.breaker.course);
        Flow::join(&mut self.listed, &mut self.proposer.listed);
        Flow::join(&mut self.listed, &mut self.screen.listed);
        Flow::join(&mut self.laid, &mut self.agenda.laid);
        Flow::join(&mut self.laid, &mut self.breaker.laid);

        // A chain goes round once for each arc that it breaks.
        Flow::join(&mut self.agenda.step, &mut self.proposer.step);
        Flow::join(&mut self.proposer.proposal, &mut self.breaker.proposal);
        Flow::join(&mut self.breaker.chain, &mut self.screen.chain);
        Break::join(&mut self.breaker.latest, &mut self.screen.latest);
        Flow::join(&mut self.screen.waiting, &mut self.agenda.waiting);
        self.proposer.rank.next = self.agenda.rank.val();
        self.breaker.cost.next = self.proposer.cost.val();
        self.agenda.further.next = self.screen.further.val();

        // Each time, it is also closed and judged.
        Flow::join(&mut self.breaker.query, &mut self.query);
        Flow::join(&mut self.breaker.chain, &mut self.verdict.chain);
        Break::join(&mut self.breaker.latest, &mut self.verdict.latest);
        Flow::join(&mut self.verdict.found, &mut self.found);
        self.verdict.closing_cost.next = self.closing_cost.val();
        self.agenda.reached.next = self.verdict.reached.val();
        self.agenda.reached_root.next = self.verdict.reached_root.val();
        self.exhausted.next = self.agenda.exhausted.val();
    }
}
