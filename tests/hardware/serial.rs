//! `solve --backend serial:PORT`, over a pseudo-terminal to the Verilated board top.

use std::io::{ErrorKind, Read, Write};
use std::process::{Command, Output, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rand::{Rng, SeedableRng};
use serde_json::Value;
use serialport::{SerialPort, TTYPort};

use crate::{Folder, assert_error, in_repository};

/// Unusual word lengths, which the host can only know by asking the core.
const WORDS: &str = "--cost-bits 9 --activation-bits 10 --rom-size 32";
/// At 24 MHz and 3 Mbaud.
const BIT_CYCLES: &str = "8";

/// Copies bytes until `done`, dropping or corrupting one in about `fault_interval`.
fn relay(
    mut from: impl Read,
    mut to: impl Write,
    (fault_interval, seed): (u32, u64),
    faults: &AtomicUsize,
    done: &AtomicBool,
) {
    let (mut random, mut buffer) = (rand_pcg::Pcg32::seed_from_u64(seed), [0; 4096]);
    while !done.load(Ordering::Relaxed) {
        let length = match from.read(&mut buffer) {
            Err(cause) if cause.kind() == ErrorKind::TimedOut => continue,
            Ok(length @ 1..) => length,
            _ => return,
        };
        let mut bytes = Vec::new();
        for &byte in &buffer[..length] {
            if fault_interval == 0 || !random.random_ratio(1, fault_interval) {
                bytes.push(byte);
                continue;
            }
            faults.fetch_add(1, Ordering::Relaxed);
            bytes.extend(random.random_bool(0.5).then(|| byte ^ random.random_range(1..=255u8)));
        }
        if to.write_all(&bytes).is_err() {
            return;
        }
    }
}

/// Runs `solve` against a new board. Gives its output, and the faults in each direction.
fn solve_on_board(folder: &Folder, arguments: &str, fault_interval: u32) -> (Output, [usize; 2]) {
    let (near, far) = TTYPort::pair().unwrap();
    let mut board = Command::new(folder.path("obj_dir/Vtop"));
    let mut board =
        board.arg(BIT_CYCLES).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (to_board, from_board) = (board.stdin.take().unwrap(), board.stdout.take().unwrap());
    let (faults, done) = ([0, 0].map(AtomicUsize::new), AtomicBool::new(false));
    let output = std::thread::scope(|threads| {
        let twin = near.try_clone_native().unwrap();
        threads.spawn(|| relay(twin, to_board, (fault_interval, 1), &faults[0], &done));
        threads.spawn(|| relay(from_board, near, (fault_interval, 2), &faults[1], &done));
        let output = folder
            .run(&format!("solve {arguments} --json --backend serial:{}", far.name().unwrap()));
        done.store(true, Ordering::Relaxed);
        board.kill().unwrap();
        output
    });
    board.wait().unwrap();
    (output, faults.map(AtomicUsize::into_inner))
}

#[track_caller]
fn assert_same_as_model(folder: &Folder, arguments: &str, output: &Output) {
    assert!(output.status.success(), "{output:?}");
    let mut answers: [Value; 2] = [
        serde_json::from_slice(&output.stdout).unwrap(),
        folder.json(&format!("solve {arguments} {WORDS}")),
    ];
    answers.iter_mut().for_each(|answer| answer["seconds"] = Value::Null);
    assert_eq!(answers[0], answers[1]);
}

#[test]
#[ignore = "needs Yosys and Verilator"]
fn a_board_gives_the_models_answer_or_a_clear_error() {
    let folder = Folder::new();
    folder.text(&format!(
        "synth --board icebreaker --size 20 --tile 1x2 --clock-mhz 24 {WORDS} --no-route -o ."
    ));
    let built = Command::new("verilator")
        .args(
            "--cc --exe --build -O3 -Wall -Wno-DECLFILENAME --timescale 1ns/1ps --prefix Vtop"
                .split(' '),
        )
        .args("-MAKEFLAGS OPT_FAST=-O2 --x-initial unique wangnet.v wangnet_board.v".split(' '))
        .args(["board_pll.v", "board.cpp"].map(|file| in_repository("sim/verilator").join(file)))
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    // Twenty by twenty takes more than one frame.
    folder.write_matrix("costs.csv", 20, 20, 0);
    folder.write_matrix("large.csv", 21, 21, 0);
    folder.write_matrix("small.csv", 8, 8, 0);

    for arguments in ["costs.csv --finish wta", "costs.csv --problem tsp --routes 3"] {
        assert_same_as_model(&folder, arguments, &solve_on_board(&folder, arguments, 0).0);
    }

    let (output, faults) = solve_on_board(&folder, "small.csv --finish wta", 300);
    assert!(faults.iter().all(|&count| count >= 3), "{faults:?}");
    assert_same_as_model(&folder, "small.csv --finish wta", &output);

    assert_error(&solve_on_board(&folder, "costs.csv", 3).0, 1, "no good reply");
    assert_error(&solve_on_board(&folder, "large.csv", 0).0, 2, "needs a core of size 21");
}

#[test]
fn a_missing_port_is_named() {
    let folder = Folder::new();
    folder.write_matrix("costs.csv", 3, 3, 0);
    assert_error(&folder.run("solve costs.csv --backend serial:absent"), 2, "serial port absent");
}
