//! The memories, against a plain array.

use rand::Rng;

use super::{Ram, SinglePortRam};
use crate::hdl::bench::{Bench, Draw, random};

/// Depths and widths.
const SHAPES: [(usize, u32); 4] = [(1, 1), (2, 41), (5, 12), (16, 32)];

fn exercise_two_ports((depth, bits): (usize, u32)) -> Bench<Ram> {
    let (mut bench, mut dice) = (Bench::new(Ram::new(depth, bits)), random(1));
    let mut words = vec![0; depth.max(2)];
    for _ in 0..300 {
        let [from, to] = [(); 2].map(|()| dice.random_range(0..words.len()));
        let (write, data) = (from != to && dice.random(), dice.unsigned(bits));
        (bench.read_address.next, bench.write_address.next) = (from as i64, to as i64);
        (bench.write.next, bench.write_data.next) = (write, data);
        bench.tick();
        assert_eq!(bench.read_data.val(), words[from], "{depth}x{bits}");
        if write {
            words[to] = data;
        }
    }
    bench
}

fn exercise_one_port((depth, bits): (usize, u32)) -> Bench<SinglePortRam> {
    let (mut bench, mut dice) = (Bench::new(SinglePortRam::new(depth, bits)), random(1));
    let (mut words, mut latest_read) = (vec![0; depth], 0);
    for _ in 0..300 {
        let (address, data) = (dice.random_range(0..depth), dice.unsigned(bits));
        (bench.address.next, bench.write_data.next) = (address as i64, data);
        if dice.random() {
            bench.pulse(|ram| &mut ram.write);
            words[address] = data;
        } else {
            bench.tick();
            latest_read = words[address];
        }
        assert_eq!(bench.read_data.val(), latest_read, "{depth}x{bits}");
    }
    bench
}

#[test]
fn a_ram_reads_one_word_in_a_cycle_while_it_writes_another() {
    for shape in SHAPES {
        exercise_two_ports(shape);
    }
}

#[test]
fn a_read_that_collides_with_a_write_is_spoilt_but_the_write_is_not() {
    let mut bench = Bench::new(Ram::new(4, 8));
    bench.write_data.next = 0x5A;
    bench.pulse(|ram| &mut ram.write);
    assert!(![0, 0x5A].contains(&bench.read_data.val()));
    bench.tick();
    assert_eq!(bench.read_data.val(), 0x5A);
}

#[test]
fn a_single_port_ram_reads_in_a_cycle_and_keeps_that_word_while_it_writes() {
    for shape in SHAPES {
        exercise_one_port(shape);
    }
}

#[test]
#[ignore = "needs Icarus"]
fn the_literal_verilog_of_both_does_the_same() {
    for shape in SHAPES {
        exercise_two_ports(shape).assert_same_in_icarus();
        exercise_one_port(shape).assert_same_in_icarus();
    }
}
