//! The core as a module a file, with a list of files for each top.
//!
//! Each such file opens with its own path and a mark. So a later run can tell its own files from the
//! user's, and from the user's copies of its own.

use std::path::Path;

use crate::Result;
use crate::files::cannot_write;
use crate::flow::config::Config;
use crate::flow::rtl;
use crate::hdl::verilog;

/// The modules have a folder, since the top's file has the single file's name.
fn module_folder(config: &Config) -> String {
    format!("{}_modules", config.name)
}

fn mark(file: &str) -> String {
    format!("{file}: wangnet generate replaces or removes this file.")
}

fn is_marked(folder: &Path, file: &str) -> bool {
    let opening = format!("// {}", mark(file));
    let path = folder.join(file);
    path.is_file() && std::fs::read(path).is_ok_and(|text| text.starts_with(opening.as_bytes()))
}

/// Each file's path and text. It fails if one would replace a file of the user's in `folder`.
pub fn files(config: &Config, folder: &Path) -> Result<Vec<(String, String)>> {
    let (modules, origin) = (rtl::modules(config)?, rtl::origin(config, "--split "));
    let path = |module: &verilog::Module| format!("{}/{}.v", module_folder(config), module.name);
    let sources = modules.iter().map(|module| {
        let header = format!("{}\n\n{origin}", mark(&path(module)));
        (path(module), verilog::file(&header, std::slice::from_ref(module)))
    });
    let lists = rtl::tops(config).into_iter().map(|top| {
        let paths = verilog::needed(&modules, &top).map(|module| path(module) + "\n");
        let file = format!("{top}.f");
        let text = format!("// {}\n{}", mark(&file), String::from_iter(paths));
        (file, text)
    });
    let files = Vec::from_iter(sources.chain(lists));
    match files.iter().find(|(file, _)| folder.join(file).exists() && !is_marked(folder, file)) {
        Some((file, _)) => Err(cannot_write(&folder.join(file), super::FOREIGN)),
        None => Ok(files),
    }
}

/// Removes what an earlier run wrote for a core of this name, unless it is among the `fresh` files.
pub fn remove_stale(config: &Config, folder: &Path, fresh: &[(String, String)]) -> Result<()> {
    let modules = module_folder(config);
    let entries = std::fs::read_dir(folder.join(&modules)).into_iter().flatten().flatten();
    let sources = entries.map(|entry| format!("{modules}/{}", entry.file_name().display()));
    let lists = [config.name.clone(), config.solver_name()].map(|top| top + ".f");
    let mut stale = Vec::from_iter(lists.into_iter().chain(sources));
    stale.retain(|file| fresh.iter().all(|(other, _)| other != file) && is_marked(folder, file));
    for path in stale.iter().map(|file| folder.join(file)) {
        std::fs::remove_file(&path).map_err(|cause| cannot_write(&path, cause))?;
    }
    if !stale.is_empty() {
        // This fails, as it should, while anything is left there.
        let _ = std::fs::remove_dir(folder.join(modules));
    }
    Ok(())
}
