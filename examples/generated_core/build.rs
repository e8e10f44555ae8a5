//! Writes the core and its kit into Cargo's output folder.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=wangnet.toml");
    let core = wangnet::Core::builder().config_file("wangnet.toml").build()?;
    core.write_kit(std::env::var("OUT_DIR")?)?;
    Ok(())
}
