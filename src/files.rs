//! Atomic file output.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// One name for a file, however it is reached and whether or not it exists yet.
fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into())
}

/// A pipe or a device is written to; replacing it would destroy it.
fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Finds what would stop `outputs` from being written, or make them destroy one of the `inputs`.
pub fn check_outputs<'a, 'b>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: impl IntoIterator<Item = &'b PathBuf>,
) -> Result<()> {
    let mut taken: Vec<PathBuf> = inputs.into_iter().map(|path| resolved(path)).collect();
    for path in outputs.into_iter().filter(|path| !is_stream(path)) {
        if path == Path::new("-") {
            return Err(cannot_write(path, "standard output carries the answer; name a file"));
        } else if path.is_dir() {
            return Err(cannot_write(path, "it is a folder"));
        } else if taken.contains(&resolved(path)) {
            return Err(cannot_write(path, "this command already reads or writes that file"));
        }
        staging_file(path)?;
        taken.push(resolved(path));
    }
    Ok(())
}

/// Replaces `path` in one step, so that a reader sees the old file or the new one.
pub fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut file = staging_file(path)?;
    file.write_all(bytes.as_ref()).map_err(|cause| cannot_write(path, cause))?;
    publish(file, path)
}

/// A temporary file beside `path`, which vanishes unless it is given to [`publish`].
pub fn staging_file(path: &Path) -> Result<tempfile::NamedTempFile> {
    let target = if is_stream(path) { std::env::temp_dir().join("stream") } else { resolved(path) };
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty());
    let mut builder = tempfile::Builder::new();
    // Temporary files are private by default; output should follow the umask.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(folder.unwrap_or(Path::new("."))).map_err(|cause| match cause.kind() {
        std::io::ErrorKind::NotFound => cannot_write(path, "its folder does not exist"),
        kind => cannot_write(path, kind),
    })
}

/// Moves a staging file to its final name.
pub fn publish(file: tempfile::NamedTempFile, path: &Path) -> Result<()> {
    let outcome = match is_stream(path) {
        true => File::create(path)
            .and_then(|mut stream| std::io::copy(&mut file.reopen()?, &mut stream))
            .map(drop),
        false => file.persist(resolved(path)).map(drop).map_err(|cause| cause.error),
    };
    outcome.map_err(|cause| cannot_write(path, cause))
}

/// The error for a path that cannot be written.
pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("cannot write {}: {cause}", path.display()))
}

/// Writes named files into `folder`. None is replaced until all have been written out.
pub fn write_folder(folder: &Path, files: &[(String, String)]) -> Result<Vec<PathBuf>> {
    let stage = |(name, text): &(String, String)| {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        std::fs::create_dir_all(parent).map_err(|cause| cannot_write(parent, cause))?;
        if path.is_dir() {
            return Err(cannot_write(&path, "it is a folder"));
        }
        let mut file = staging_file(&path)?;
        file.write_all(text.as_bytes()).map_err(|cause| cannot_write(&path, cause))?;
        Ok((file, path))
    };
    let staged = files.iter().map(stage).collect::<Result<Vec<_>>>()?;
    staged.into_iter().map(|(file, path)| publish(file, &path).map(|()| path)).collect()
}
