//! The build script. It stops the build if a kernel would lose some of its meaning in Verilog.

#[path = "hdl/audit.rs"]
mod audit;

use std::path::Path;
use std::{fs, io};

const BLOCKS: [&str; 2] = ["src/hardware", "src/hdl"];

fn audit_folder(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            audit_folder(&path)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            for complaint in audit::audit(&fs::read_to_string(&path)?) {
                println!("cargo::error={}:{complaint}", path.display());
            }
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    BLOCKS.into_iter().try_for_each(|folder| {
        println!("cargo::rerun-if-changed={folder}");
        audit_folder(Path::new(folder))
    })
}
