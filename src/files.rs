//! Atomic file output.

use std::io::Write;
use std::path::Path;

use crate::{Error, Result};

/// Replaces `path` in one step, so that a reader sees the old file or the new one.
pub fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut file = staging_file(path)?;
    file.write_all(bytes.as_ref()).map_err(|cause| cannot_write(path, cause))?;
    publish(file, path)
}

/// A temporary file beside `path`, which vanishes unless it is given to [`publish`].
pub fn staging_file(path: &Path) -> Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let mut builder = tempfile::Builder::new();
    // Temporary files are private by default; output should follow the umask.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder
        .tempfile_in(folder.unwrap_or(Path::new(".")))
        .map_err(|cause| cannot_write(path, cause.kind()))
}

/// Moves a staging file to its final name.
pub fn publish(file: tempfile::NamedTempFile, path: &Path) -> Result<()> {
    file.persist(path).map(drop).map_err(|cause| cannot_write(path, cause.error))
}

/// The error for a path that cannot be written.
pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("cannot write {}: {cause}", path.display()))
}

/// Writes named files into `folder`. None is replaced until all have been written out.
pub fn write_folder(folder: &Path, files: &[(String, String)]) -> Result<Vec<std::path::PathBuf>> {
    std::fs::create_dir_all(folder).map_err(|cause| cannot_write(folder, cause))?;
    let stage = |(name, text): &(String, String)| {
        let path = folder.join(name);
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
