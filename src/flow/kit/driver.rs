//! The C driver, and what a kit with a solver builds on it. Each is a template for the whole kit.

use super::jobs::by_kind;
use crate::flow::template::fill;
use crate::spec::Parameters;

const SOLVER_WORKSPACE: &str = "    int64_t row_base[@PREFIX@_SIZE], column_base[@PREFIX@_SIZE];\n    \
                                uint16_t levels[@PREFIX@_SIZE];\n";

/// The parts are joined, since users' builds count on one header and one source file.
pub fn header(core: &Parameters) -> String {
    let kinds =
        [include_str!("templates/driver_pairs.h"), include_str!("templates/driver_tours.h")];
    let jobs = include_str!("templates/driver_jobs.h").repeat(core.can.takes_jobs().into());
    fill(
        include_str!("templates/driver.h"),
        &[
            ("SOLVER_WORKSPACE", &SOLVER_WORKSPACE.repeat(core.can.pairs.into())),
            ("BUS", &include_str!("templates/driver_bus.h")),
            ("JOBS", &(jobs + &by_kind(core.can, kinds).concat())),
        ],
    )
}

pub fn source(core: &Parameters) -> String {
    let floats = include_str!("templates/driver_floats.c").repeat(core.can.pairs.into());
    fill(include_str!("templates/driver.c"), &[("FLOATS", &floats)])
}

/// The LiteX module and the examples.
pub fn extras(core: &Parameters) -> Vec<(&'static str, String)> {
    let Some(bits) = core.can.stream_bits() else { return Vec::new() };
    let module = include_str!("templates/litex_module.py");
    let kinds = [include_str!("templates/litex_pairs.h"), include_str!("templates/litex_tours.h")];
    let kinds = by_kind(core.can, kinds).concat();
    let litex = vec![
        ("@NAME@_litex.py", fill(module, &[("STREAM_BITS", &bits)])),
        ("@NAME@_litex.h", fill(include_str!("templates/litex.h"), &[("KINDS", &kinds)])),
    ];
    let examples = [
        ("@NAME@_example.c", include_str!("templates/tracker.c").into()),
        ("@NAME@_tour_example.c", include_str!("templates/waypoints.c").into()),
    ];
    [litex, by_kind(core.can, examples)].concat()
}
