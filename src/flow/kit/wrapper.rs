//! `NAME_axi` and `NAME_solver_axi`, for block-design tools and for processors with no stream port.

use super::lines;
use crate::flow::template::fill;
use crate::hardware::registers::{ADDRESS_BITS, FEED_PATIENCE_BITS, FEED_REGISTERS, WORD_BITS};
use crate::spec::Parameters;

/// Each file's name and text, but for the places that the whole kit shares.
pub fn templates(core: &Parameters) -> Vec<(&'static str, String)> {
    let solver = core
        .can
        .stream_bits()
        .map(|bits| fill(include_str!("templates/axi_solver.v"), &[("STREAM_BITS", &bits)]));
    let verilog = fill(
        include_str!("templates/axi.v"),
        &[("FEED_CONSTANTS", &constants()), ("SOLVER_WRAPPER", &solver.unwrap_or_default())],
    );
    let registers = include_str!("templates/platform_designer_registers.tcl");
    let mut files = vec![
        ("@NAME@_axi.v", verilog),
        ("@NAME@_axi_hw.tcl", component("@NAME@_axi", WORD_BITS) + registers),
    ];
    let solver = core.can.stream_bits().map(|bits| component("@NAME@_solver_axi", bits));
    files.extend(solver.map(|text| ("@NAME@_solver_axi_hw.tcl", text)));
    files
}

fn constants() -> String {
    let registers = lines(FEED_REGISTERS, |register| {
        let (name, offset, top) = (register.name, register.number, ADDRESS_BITS - 1);
        let fields = register.fields.iter();
        let fields =
            fields.map(|field| format!("\n    localparam integer {} = {};", field.name, field.low));
        format!("    localparam [{top}:0] {name} = {ADDRESS_BITS}'h{offset:x};")
            + &String::from_iter(fields)
    });
    format!("{registers}\n    localparam integer PATIENCE_BITS = {FEED_PATIENCE_BITS};")
}

/// Platform Designer's description of a module's clock, reset and streams.
fn component(module: &str, beat_bits: u32) -> String {
    fill(
        include_str!("templates/platform_designer.tcl"),
        &[("MODULE", &module), ("BEAT_BITS", &beat_bits), ("BEAT_BYTES", &(beat_bits / u8::BITS))],
    )
}
