use super::RegisterFile;
use crate::hardware::registers::*;
use crate::hdl::bench::Bench;
use crate::spec::samples::core;
use crate::spec::{Abilities, Parameters};

const SETTINGS: [i64; 7] = [IRQ_ENABLE, ROWS, COLUMNS, ITERATIONS, DYNAMICS, TOLERANCE, TARGET_SUM];

impl Bench<RegisterFile> {
    /// Out of reset, with a problem's shape set.
    fn ready() -> Self {
        Self::of(&core(9, 2, 2))
    }

    fn of(core: &Parameters) -> Self {
        let mut bench = Self::new(RegisterFile::new(core));
        (bench.reset.next, bench.bus.bready.next, bench.bus.rready.next) = (true, true, true);
        bench.tick();
        bench.reset.next = false;
        bench.write(ROWS, 3, ALL_STROBES);
        bench.write(COLUMNS, 9, ALL_STROBES);
        bench
    }

    /// Gives which of load, run, read and abort it started.
    fn write(&mut self, address: i64, value: i64, strobes: i64) -> [bool; 4] {
        let bus = &mut self.bus;
        (bus.awaddr.next, bus.wdata.next, bus.wstrb.next) = (address, value, strobes);
        (bus.awvalid.next, bus.wvalid.next) = (true, true);
        self.tick();
        assert!(self.bus.awready.val() && self.bus.wready.val() && !self.bus.bvalid.val());
        self.tick();
        assert!(self.bus.bvalid.val() && !self.bus.awready.val());
        let command = &self.command;
        let started =
            [&command.load, &command.run, &command.read, &command.abort].map(|flag| flag.val());
        (self.bus.awvalid.next, self.bus.wvalid.next) = (false, false);
        self.tick();
        started
    }

    fn read(&mut self, address: i64) -> i64 {
        (self.bus.araddr.next, self.bus.arvalid.next) = (address, true);
        self.run(2);
        assert!(self.bus.rvalid.val());
        self.bus.arvalid.next = false;
        self.tick();
        self.bus.rdata.val()
    }

    fn all(&mut self) -> Vec<i64> {
        REGISTERS.iter().map(|register| self.read(register.number)).collect()
    }
}

#[test]
fn each_field_reads_back_and_reaches_the_core() {
    let mut bench = Bench::ready();
    for address in [IRQ_ENABLE, ITERATIONS, DYNAMICS, TOLERANCE] {
        for pattern in [0x5555_5555, 0xAAAA_A6A3] {
            bench.write(address, pattern, ALL_STROBES);
            assert_eq!(bench.read(address), pattern & i64::from(writable_mask(address)));
        }
    }
    let settings = &bench.settings;
    let (shape, stop, update) = (&settings.shape, &settings.stop, &settings.update);
    let numbers = [
        &shape.rows,
        &shape.columns,
        &stop.iterations,
        &stop.tolerance,
        &update.step_shift,
        &update.momentum_shift,
    ];
    assert_eq!(numbers.map(|number| number.val()), [3, 9, 0xA_A6A3, 0xA6A3, 3, 2]);
    let flags = [&update.clamp_sums, &settings.cap_columns, &settings.free_column, &stop.early];
    assert_eq!(flags.map(|flag| flag.val()), [false, true, true, false]);
}

#[test]
fn the_target_sum_starts_at_one_and_can_be_two() {
    let mut bench = Bench::ready();
    assert_eq!(bench.read(TARGET_SUM), 1);
    for (written, held) in [(2, 2), (1, 1), (3, 2), (0, 1)] {
        bench.write(TARGET_SUM, written, ALL_STROBES);
        assert_eq!(
            (bench.read(TARGET_SUM), bench.settings.update.doubled.val()),
            (held, held == 2)
        );
    }
}

#[test]
fn each_command_starts_its_unit_and_is_done_when_that_rests() {
    for command in COMMANDS.iter().filter(|command| command.number != SOLVE) {
        let mut bench = Bench::ready();
        bench.write(IRQ_ENABLE, 1 << IRQ_ENABLE_DONE, ALL_STROBES);
        bench.streaming.next = true;
        let expected = ["LOAD", "RUN", "READ", "ABORT"].map(|kind| command.name.starts_with(kind));
        assert_eq!(bench.write(COMMAND, command.number, ALL_STROBES), expected);
        assert_eq!((bench.read(STATUS), bench.irq.val()), (1 << STATUS_BUSY, false));
        bench.streaming.next = false;
        assert_eq!((bench.read(STATUS), bench.irq.val()), (1 << STATUS_DONE, true));
    }
}

#[test]
fn a_write_of_no_bytes_does_nothing_at_any_address_whether_idle_or_busy() {
    for busy in [false, true] {
        let mut bench = Bench::ready();
        bench.streaming.next = busy;
        bench.write(COMMAND, LOAD_GAINS, ALL_STROBES);
        bench.run(2);
        let before = bench.all();
        for address in (0..1 << ADDRESS_BITS).step_by(4) {
            for value in [0, RUN, ABORT, u32::MAX.into()] {
                assert_eq!(bench.write(address, value, 0), [false; 4]);
            }
        }
        assert_eq!(bench.all(), before);
    }
}

#[test]
fn a_write_of_some_bytes_is_refused_whole() {
    for strobes in 1..ALL_STROBES {
        let mut bench = Bench::ready();
        let before = SETTINGS.map(|address| bench.read(address));
        for address in SETTINGS.into_iter().chain([COMMAND]) {
            assert_eq!(bench.write(address, 0x0101_0101, strobes), [false; 4]);
            assert_eq!(bench.read(STATUS), 1 << STATUS_BAD_WRITE);
            bench.write(STATUS, 1 << STATUS_BAD_WRITE, ALL_STROBES);
        }
        assert_eq!(SETTINGS.map(|address| bench.read(address)), before);
    }
}

#[test]
fn each_misuse_sets_its_own_bit_and_opens_the_input_stream() {
    type Misuse = fn(&mut Bench<RegisterFile>);
    let misuses: [(u32, Misuse); _] = [
        (STATUS_BAD_SIZE, |bench| _ = bench.write(ROWS, 10, ALL_STROBES)),
        (STATUS_SHORT_STREAM, |bench| bench.framing.too_short.next = true),
        (STATUS_LONG_STREAM, |bench| bench.framing.too_long.next = true),
        (STATUS_BAD_WRITE, |bench| _ = bench.write(COMMAND, 0, ALL_STROBES)),
        (STATUS_BUSY_WRITE, |bench| {
            bench.progress.busy.next = true;
            bench.write(COMMAND, RUN, ALL_STROBES);
            bench.write(ROWS, 1, ALL_STROBES);
            assert_eq!(bench.read(ROWS), 3);
        }),
    ];
    for (bit, misuse) in misuses {
        let mut bench = Bench::ready();
        assert!(!bench.framing.discard.val());
        misuse(&mut bench);
        assert_eq!(bench.read(STATUS) & i64::from(error_mask()), 1 << bit);
        assert!(bench.framing.discard.val());
    }
}

#[test]
fn the_job_register_follows_a_solve_and_no_other_command() {
    let mut bench = Bench::of(&Parameters { can: Abilities::pairs(32), ..core(9, 2, 2) });
    for (command, answered) in [(SOLVE, true), (SOLVE, false), (RUN, false)] {
        bench.streaming.next = true;
        bench.write(COMMAND, command, ALL_STROBES);
        assert_eq!(bench.read(JOB), i64::from(command == SOLVE) << JOB_SOLVING);
        if answered {
            bench.answering.next = true;
            assert_eq!(bench.read(JOB), 1 << JOB_ANSWERING);
            bench.answering.next = false;
            assert_eq!(bench.read(JOB), 0);
        }
        bench.streaming.next = false;
        bench.tick();
        assert_eq!(bench.read(JOB), 0);
    }
}
