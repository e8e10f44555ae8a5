//! A Verilated core in a child process, as a bus. `sim/verilator/bus_server.cpp` is the other end.

use std::io::{BufReader, BufWriter, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use super::bus::Bus;
use crate::hardware::registers::{STATUS, STATUS_BUSY};
use crate::{Error, Result};

pub struct PipedBus {
    server: Child,
    requests: BufWriter<ChildStdin>,
    replies: BufReader<ChildStdout>,
}

fn lost(cause: std::io::Error) -> Error {
    Error::Failed(format!("the Verilated core stopped: {cause}"))
}

impl PipedBus {
    pub fn start(program: &Path) -> Result<Self> {
        let mut command = Command::new(program);
        // Ctrl-C must reach only us, so that the search can still finish its route.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut server =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(lost)?;
        let requests = BufWriter::new(server.stdin.take().expect("it was piped"));
        let replies = BufReader::new(server.stdout.take().expect("it was piped"));
        Ok(Self { server, requests, replies })
    }

    fn request(&mut self, letter: u8, numbers: [u32; 2], words: &[u32]) -> Result<()> {
        let request = [&[letter.into()], &numbers[..], words].concat();
        self.requests.write_all(bytemuck::cast_slice(&request)).map_err(lost)
    }

    fn reply(&mut self, count: usize) -> Result<Vec<u32>> {
        let mut words = vec![0; count];
        self.requests.flush().map_err(lost)?;
        self.replies.read_exact(bytemuck::cast_slice_mut(&mut words)).map_err(lost)?;
        Ok(words)
    }
}

impl Bus for PipedBus {
    fn write(&mut self, address: i64, value: u32) -> Result<()> {
        self.request(b'W', [address as u32, value], &[])
    }

    fn read(&mut self, address: i64) -> Result<u32> {
        self.request(b'R', [address as u32, 0], &[])?;
        Ok(self.reply(1)?[0])
    }

    fn send(&mut self, words: &[u32]) -> Result<()> {
        self.request(b'S', [words.len() as u32, 0], words)
    }

    fn receive(&mut self, count: usize) -> Result<Vec<u32>> {
        self.request(b'G', [count as u32, 0], &[])?;
        self.reply(count)
    }

    fn await_idle(&mut self, cycles: u64) -> Result<u32> {
        self.request(b'P', [STATUS as u32, 1 << STATUS_BUSY], &[cycles.div_ceil(1000) as u32])?;
        Ok(self.reply(1)?[0])
    }
}

impl Drop for PipedBus {
    fn drop(&mut self) {
        // Both fail only if the server has gone already.
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
