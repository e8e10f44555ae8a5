//! A file or standard input as a stream of bytes, unpacked if it is gzip.

use std::io::{Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::{Error, Result};

/// Enough to hold any header, and a few rows of the widest table.
const HEAD_BYTES: u64 = 1 << 20;
/// Above the text of the largest matrix, so that only an endless stream reaches it.
const MAX_BYTES: u64 = 3 << 30;

/// Input whose beginning can be judged before the rest is read.
pub struct Source<'a> {
    head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> Source<'a> {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new(std::io::stdin());
        }
        if path.is_dir() {
            return Err(Error::Input("this is a folder, not a file".into()));
        }
        Self::new(std::fs::File::open(path).map_err(unreadable)?)
    }

    /// Starts to read a stream.
    pub fn new(stream: impl Read + 'a) -> Result<Self> {
        let source = Self::start(Box::new(stream))?;
        if !source.head.starts_with(&[0x1F, 0x8B]) {
            return Ok(source);
        }
        Self::start(Box::new(MultiGzDecoder::new(source.into_stream())))
    }

    fn start(mut rest: Box<dyn Read + 'a>) -> Result<Self> {
        let mut head = Vec::new();
        rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head).map_err(unreadable)?;
        Ok(Self { head, rest })
    }

    /// The first bytes.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Whether the head is all there is.
    pub fn is_short(&self) -> bool {
        (self.head.len() as u64) < HEAD_BYTES
    }

    /// Every byte, as a stream.
    pub fn into_stream(self) -> impl Read + 'a {
        // A terminal would wait for a second end of file.
        let more = if self.is_short() { 0 } else { MAX_BYTES };
        Cursor::new(self.head).chain(self.rest.take(more))
    }

    /// Every byte.
    pub fn into_bytes(self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.into_stream().read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Error::Input(format!("too large: the limit is {} GiB", MAX_BYTES >> 30)));
        }
        Ok(bytes)
    }
}

/// The error for input that cannot be read or unpacked.
pub fn unreadable(cause: std::io::Error) -> Error {
    Error::Input(format!("cannot read: {cause}"))
}
