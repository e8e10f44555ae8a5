//! Linux's low-latency flag, with which an FTDI chip holds a short reply for 1 ms and not 16.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_ulong};
use std::os::fd::AsRawFd;

/// `TIOCGSERIAL` and `TIOCSSERIAL`. MIPS and SPARC number them differently, and are left alone.
const GET_SETTINGS: c_ulong = 0x541E;
const SET_SETTINGS: c_ulong = 0x541F;
const HAS_THESE_NUMBERS: bool = cfg!(any(
    target_arch = "x86",
    target_arch = "x86_64",
    target_arch = "arm",
    target_arch = "aarch64",
    target_arch = "riscv64"
));
/// `ASYNC_LOW_LATENCY`, which any user of a port may set.
const LOW_LATENCY: c_int = 1 << 13;

/// `struct serial_struct` of `linux/serial.h`, with more room after the flags than it needs.
#[repr(C)]
#[derive(Default)]
struct Settings {
    identity: [c_int; 4],
    flags: c_int,
    rest: [c_int; 27],
}

unsafe extern "C" {
    fn ioctl(descriptor: c_int, request: c_ulong, ...) -> c_int;
}

/// A port that refuses, as a pseudo-terminal does, works all the same.
pub fn ask_for_low(port: &impl AsRawFd) {
    let call = |request, settings: &mut Settings| {
        // SAFETY: the port is open, and either request touches only one `serial_struct`, of at most
        // 72 bytes, at this address.
        unsafe { ioctl(port.as_raw_fd(), request, std::ptr::from_mut(settings)) == 0 }
    };
    let mut settings = Settings::default();
    if HAS_THESE_NUMBERS && call(GET_SETTINGS, &mut settings) {
        settings.flags |= LOW_LATENCY;
        call(SET_SETTINGS, &mut settings);
    }
}
