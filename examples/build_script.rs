//! A `build.rs` that generates a core, and stops the build unless it equals its model. It needs:
//!
//! ```toml
//! [build-dependencies]
//! wangnet = { path = "path/to/wangnet", default-features = false }
//! ```
//!
//! Try it with `OUT_DIR=out cargo run --example build_script`.

use wangnet::{Core, Simulator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let core = Core::builder().name("matcher").size(8).tile(1, 2).cost_bits(8).build()?;
    core.cross_check(Simulator::RustHdl, 0)?;
    let files = core.write_kit(std::env::var("OUT_DIR")?)?;
    // The crate's code can now say `include_str!(env!("MATCHER_VERILOG"))`.
    println!("cargo::rustc-env=MATCHER_VERILOG={}", files[0].display());
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
