//! Exact assignment from Python. `assignment.py` and `listed.py` do the timing.

use wangnet::internals::Kernel;

use crate::{Result, data_folder, python};

/// Installs this checkout's package beside the peers, and times it with each vector kernel.
pub fn beside_five_peers() -> Result<()> {
    let frames = data_folder("tracking")?;
    python::install_wangnet()?;
    let mut outcome = Ok(());
    // The portable kernel comes last, and counts only where there is no other.
    for kernel in Kernel::available().take((Kernel::available().count() - 1).max(1)) {
        println!("### {}\n", kernel.name());
        let mut script = python::script("assignment.py")?;
        if !script
            .arg("--frames")
            .arg(&frames)
            .env("WANGNET_KERNEL", kernel.name())
            .status()?
            .success()
        {
            outcome = Err(format!("a target is missed with {}", kernel.name()).into());
        }
    }
    outcome
}

/// The same for the problems that have no matrix, or that need auctions.
pub fn on_lists() -> Result<()> {
    python::install_wangnet()?;
    let has_met = python::script("listed.py")?.status()?.success();
    if has_met { Ok(()) } else { Err("a target is missed".into()) }
}
