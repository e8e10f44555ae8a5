//! The order of the scans.

use super::ports::{Course, Found, Manner, Outlook, Step, Task};
use crate::hardware::id_cursor::IdCursor;
use crate::hardware::prelude::*;
use crate::job::pairs::timing;

const SCAN_PITCH: i64 = timing::SCAN_PITCH as i64;

declare! {
    /// Carries out a task as scans, of one span in each cycle. The first span follows its order by
    /// a cycle.
    ///
    /// In a search, each column that is found taken calls for the scan of its owner. That begins
    /// *ahead* of its turn, from the column that is expected, and anew whenever a nearer one shows.
    pub struct Scanner(core: &Parameters) {
        about: About = About::of::<Self>().constants(named![SCAN_PITCH]),
        reset: Reset,
        pub shape: Shape<In> = Shape::new(core),
        pub course: Course<In> = Course::new(),
        pub root: Signal<In> = row_id(core),
        pub found: Flow<Found<In>> = Flow::new(Found::new(core)),
        pub outlook: Outlook<In> = Outlook::new(core),
        pub manner: Manner<Out> = Manner::new(),
        /// A fresh scan ignores the distances so far. Its column is closed by it, or is the one
        /// probed.
        pub step: Flow<Step<Out>> = Flow::new(Step::new(core)),
        /// The cost address of the span.
        pub base: Signal<Out> = Signal::unsigned(core.cost_address_bits()),
        /// The distance at which the step's row was reached.
        pub level: Signal<Out> = price(core),
        rows: IdCursor = IdCursor::new(core.row_ids()),
        columns: IdCursor = IdCursor::new(core.column_ids()),
        in_scan: Signal<Wire, bool>,
        /// A scan in its turn is finished first, and a free cycle follows it for the next one's exit.
        may_follow: Signal<Wire, bool>,
        wants_found: Signal<Wire, bool>,
        wants_expected: Signal<Wire, bool>,
        follows: Signal<Wire, bool>,
        repeats: Signal<Wire, bool>,
        orders_many: Signal<Wire, bool>,
        orders_probe: Signal<Wire, bool>,
        probes: Signal<Wire, bool>,
        is_ahead: Signal<Reg, bool>,
        owes_found: Signal<Reg, bool>,
        owes_expected: Signal<Reg, bool>,
        /// The task's scans that have not begun.
        scans_left: Signal<Reg> = Signal::unsigned(core.count_bits()),
        has_more: Signal<Reg, bool>,
        rest: Signal<Reg> = Signal::unsigned(bits_for(timing::SCAN_PITCH)),
        looks_ahead: Const<bool> = Const::new(core.looks_ahead()),
        span: Const = Const::count(core.span()),
        span_stride: Const = Const::count(core.span_stride()),
        place_bits: Const = Const::new(core.column_ids().place_bits().into()),
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        self.in_scan.next = self.step.valid.val()
            && !self.step.last.val()
            && !(self.is_ahead.val() && self.outlook.recall.now.val());
        self.may_follow.next = self.is_ahead.val() || !self.step.valid.val();
        self.wants_found.next = self.outlook.revised.val() || self.owes_found.val();
        self.wants_expected.next = !self.outlook.revised.val()
            && (self.outlook.expected.valid.val() || self.owes_expected.val());
        self.follows.next = self.may_follow.val()
            && (self.wants_expected.val() || (self.wants_found.val() && self.found.taken.val()));
        self.owes_found.next = self.wants_found.val() && !self.may_follow.val();
        self.owes_expected.next = self.wants_expected.val() && !self.may_follow.val();
        self.is_ahead.next = !self.found.valid.val() && (self.is_ahead.val() || self.follows.val());
        if !self.looks_ahead.val() {
            self.step.page.next = false;
        } else if self.follows.val() && !self.is_ahead.val() {
            self.step.page.next = !self.step.page.val();
        }
        if self.looks_ahead.val() && self.reset.val() {
            self.step.page.next = false;
        }
        self.repeats.next = self.has_more.val() && self.rest.val() == 0 && !self.in_scan.val();
        self.orders_many.next = self.course.order.task.val() == Task::Reduce
            || self.course.order.task.val() == Task::Choose
            || self.course.order.task.val() == Task::ReadDistances;
        self.orders_probe.next = self.course.order.task.val() == Task::ReadDistances
            || self.course.order.task.val() == Task::ReadPrice;
        self.probes.next = (self.course.order.valid.val() && self.orders_probe.val())
            || (self.repeats.val() && self.manner.probing.val());

        self.step.valid.next = !self.reset.val()
            && (self.in_scan.val()
                || self.course.order.valid.val()
                || self.follows.val()
                || self.repeats.val());
        self.step.first.next = !self.in_scan.val();
        if self.in_scan.val() {
            self.step.span.next = self.step.span.val() + 1;
            self.step.columns_left.next = self.step.columns_left.val() - self.span.val();
            self.step.last.next = self.step.columns_left.val() <= 2 * self.span.val();
            self.base.next = self.base.val() + self.span_stride.val();
        } else {
            self.step.span.next = 0;
            self.step.columns_left.next = self.shape.columns.val();
            self.step.last.next = self.probes.val() || self.shape.columns.val() <= self.span.val();
            self.base.next = 0;
        }
        if self.probes.val() {
            self.step.span.next = self.columns.id.val() >> self.place_bits.val();
            self.step.column.next = self.columns.id.val();
        } else if self.follows.val() && self.wants_found.val() {
            self.step.column.next = self.found.column.val();
        } else if self.follows.val() {
            self.step.column.next = self.outlook.expected.column.val();
        }
        self.columns.rewind.next = self.course.open.val()
            || (self.course.order.valid.val() && self.course.order.task.val() == Task::Search);
        self.columns.step.next = self.probes.val();

        self.rows.rewind.next = self.course.order.valid.val();
        self.rows.step.next = self.repeats.val();
        if self.follows.val() {
            if self.wants_found.val() {
                self.step.row.next = self.found.owner.val();
                self.level.next = self.found.distance.val();
            } else {
                self.step.row.next = self.outlook.expected.owner.val();
                self.level.next = self.outlook.expected.distance.val();
            }
            self.step.fresh.next = false;
        } else if self.repeats.val() {
            self.step.row.next = self.rows.following.val();
            self.step.fresh.next = self.manner.priceless.val();
            self.step.ends_task.next = self.scans_left.val() == 1;
            self.has_more.next = self.scans_left.val() != 1;
            self.scans_left.next = self.scans_left.val() - 1;
        } else if self.course.order.valid.val() {
            if self.course.order.task.val() == Task::Search {
                self.step.row.next = self.root.val();
            } else {
                self.step.row.next = 0;
            }
            self.level.next = 0;
            self.step.fresh.next = self.course.order.task.val() != Task::ReadDistances;
            self.step.ends_task.next = !self.orders_many.val();
            self.has_more.next = self.orders_many.val();
            self.scans_left.next = self.shape.rows.val() - 1;
            self.manner.searching.next = self.course.order.task.val() == Task::Search;
            self.manner.relaxing.next = self.course.order.task.val() != Task::ReadDistances;
            self.manner.keeping.next = self.course.order.task.val() == Task::Search
                || self.course.order.task.val() == Task::Reduce;
            self.manner.probing.next = self.orders_probe.val();
            self.manner.priceless.next = self.course.order.task.val() == Task::Choose
                || self.course.order.task.val() == Task::ReadPrice;
        }
        if self.probes.val() {
            self.rest.next = 0;
        } else if self.course.order.valid.val() || self.repeats.val() {
            self.rest.next = SCAN_PITCH - 1;
        } else if self.rest.val() != 0 {
            self.rest.next = self.rest.val() - 1;
        }
        if self.reset.val() {
            self.has_more.next = false;
            self.is_ahead.next = false;
            self.owes_found.next = false;
            self.owes_expected.next = false;
        }
    }
}
