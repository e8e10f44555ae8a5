//! The build script. It stops the build if a kernel would lose some of its meaning in Verilog, and
//! hands the kernels' comments to the emitter.

#[path = "hdl/audit.rs"]
mod audit;
#[path = "hdl/comments.rs"]
mod comments;

use std::path::Path;
use std::{env, fs, io};

const BLOCKS: [&str; 2] = ["src/hardware", "src/hdl"];

fn read_folder(folder: &Path, kernels: &mut Vec<comments::Kernel>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            read_folder(&path, kernels)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let source = fs::read_to_string(&path)?;
            for complaint in audit::audit(&source) {
                println!("cargo::error={}:{complaint}", path.display());
            }
            kernels.extend(comments::kernels(&source));
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let (mut kernels, mut table) = (Vec::new(), Vec::new());
    for folder in BLOCKS {
        println!("cargo::rerun-if-changed={folder}");
        read_folder(Path::new(folder), &mut kernels)?;
    }
    kernels.sort();
    for (block, comments) in kernels.iter().filter(|(_, comments)| !comments.is_empty()) {
        if kernels.iter().filter(|(other, _)| other == block).count() > 1 {
            println!("cargo::error=two blocks are called {block}, and would share their comments");
        }
        table.extend(comments.iter().map(|(statement, text)| (block, statement, text)));
    }
    let folder = env::var_os("OUT_DIR").expect("Cargo sets it");
    fs::write(Path::new(&folder).join("comments.rs"), format!("{table:?}"))
}
