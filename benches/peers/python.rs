//! The peers, installed from PyPI into a virtual environment under `target/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ndarray::Array2;

use crate::{Result, output_of};

const SOURCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers");

/// The environment's interpreter. The first call installs the pinned packages.
fn interpreter() -> Result<PathBuf> {
    let environment = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers");
    let python = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    let wanted = Path::new(SOURCES).join("requirements.txt");
    let installed = environment.join("requirements.txt");
    if fs::read(&installed).ok() != Some(fs::read(&wanted)?) {
        eprintln!("installing the peers into {}", environment.display());
        output_of(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        output_of(Command::new(&python).args(["-m", "pip", "install", "-r"]).arg(&wanted))?;
        fs::copy(wanted, installed)?;
    }
    Ok(python)
}

/// Builds the Python package from this checkout, as a user's `pip install .` does.
pub fn install_wangnet() -> Result<()> {
    eprintln!("building the Python package");
    let mut pip = Command::new(interpreter()?);
    pip.args([
        "-m",
        "pip",
        "install",
        "--force-reinstall",
        "--no-deps",
        env!("CARGO_MANIFEST_DIR"),
    ]);
    output_of(&mut pip).map(drop)
}

/// The command that runs one of this folder's scripts.
pub fn script(name: &str) -> Result<Command> {
    let mut command = Command::new(interpreter()?);
    command.arg(Path::new(SOURCES).join(name));
    // One thread, and no setting that could hold NumPy to an older processor's code.
    command.env("OPENBLAS_NUM_THREADS", "1").env("OMP_NUM_THREADS", "1");
    command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    Ok(command)
}

/// Runs one peer of `peers.py` on square matrices of one size, and gives its figures.
pub fn measure(peer: &str, matrices: &[Array2<f64>]) -> Result<serde_json::Value> {
    let file = tempfile::NamedTempFile::new()?;
    let bytes: Vec<u8> = matrices.iter().flatten().flat_map(|cost| cost.to_le_bytes()).collect();
    fs::write(&file, bytes)?;
    let mut command = script("peers.py")?;
    command.arg(peer).arg(file.path()).arg(matrices[0].nrows().to_string());
    Ok(serde_json::from_str(&output_of(&mut command)?)?)
}
