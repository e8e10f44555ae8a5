//! `NAME_axi` and `NAME_solver_axi`, for block-design tools and for processors with no stream port.

use crate::Result;
use crate::flow::config::Config;
use crate::flow::rtl;
use crate::flow::template::fill;
use crate::hardware::registers::WORD_BITS;
use crate::spec::Abilities;

/// Each file's name and text, but for the places that the whole kit shares.
pub fn templates(config: &Config) -> Result<Vec<(&'static str, String)>> {
    let core = &config.core;
    let solver = core
        .can
        .stream_bits()
        .map(|bits| fill(include_str!("templates/axi_solver.v"), &[("STREAM_BITS", &bits)]));
    let verilog = fill(
        include_str!("templates/axi.v"),
        &[("FEED", &rtl::feed(config)?), ("SOLVER_WRAPPER", &solver.unwrap_or_default())],
    );
    let registers = include_str!("templates/platform_designer_registers.tcl");
    let component = |module, bits| component(module, bits, core.can);
    let mut files = vec![
        ("@NAME@_axi.v", verilog),
        ("@NAME@_axi_hw.tcl", component("@NAME@_axi", WORD_BITS) + registers),
    ];
    let solver = core.can.stream_bits().map(|bits| component("@NAME@_solver_axi", bits));
    files.extend(solver.map(|text| ("@NAME@_solver_axi_hw.tcl", text)));
    Ok(files)
}

/// Platform Designer's description of a module's clock, reset and streams.
fn component(module: &str, beat_bits: u32, can: Abilities) -> String {
    let problems = match (can.pairs, can.tours) {
        (_, false) => "Assignment problems",
        (false, true) => "Tours",
        (true, true) => "Assignment problems and tours",
    };
    fill(
        include_str!("templates/platform_designer.tcl"),
        &[
            ("PROBLEMS", &problems),
            ("MODULE", &module),
            ("BEAT_BITS", &beat_bits),
            ("BEAT_BYTES", &(beat_bits / u8::BITS)),
        ],
    )
}
