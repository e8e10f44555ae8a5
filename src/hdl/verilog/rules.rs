//! The rules of `hdl` that concern a whole block. The one-pass simulation is right only within them.

use std::collections::HashSet;

use super::Checked;
use super::elaborate::{Instance, Port};
use super::lower::{Behaviour, Statement};
use crate::hdl::Role;

/// The widest number that an `i64` holds, signed or not.
const WIDEST: u32 = i64::BITS - 1;

/// Checks what a block declares.
pub fn check_signals(instance: &Instance) -> Checked<()> {
    if instance.is_wiring && instance.has_registers() {
        return Err("it has registers, and `Wiring` runs its kernel twice in a cycle".into());
    }
    for Port { name, role, bits, facts, .. } in &instance.signals {
        let word_bits = facts.word_bits.unwrap_or(*bits);
        if !(1..=WIDEST).contains(&word_bits) {
            return Err(format!("{name} has {word_bits} bits, and a number has 1 to {WIDEST}"));
        }
        if *role == Role::Forward && !instance.is_wiring {
            return Err(format!(
                "{name} would be a cycle late in Rust; wrap the block in `Wiring`"
            ));
        }
        if *role == Role::Wire && facts.word_bits.is_some() {
            return Err(format!("{name} could feed itself; use a list of wires"));
        }
    }
    Ok(())
}

/// Checks what its kernel does.
pub fn check_behaviour(instance: &Instance, behaviour: &Behaviour) -> Checked<()> {
    let mut read = Vec::new();
    behaviour.wires.values().for_each(|driver| driver.value.collect_signals(&mut read));
    collect_signals(&behaviour.clocked, &mut read);
    let read = HashSet::<&str>::from_iter(read);

    // What nothing assigns is 0 in Rust, and X or Z in Verilog.
    let own = instance.signals.iter().filter(|signal| match signal.role {
        Role::In => false,
        role => role.is_output() || read.contains(signal.name.as_str()),
    });
    let inputs = instance.ports_of_children().filter(|port| port.role == Role::In);
    for signal in own.cloned().chain(inputs) {
        if !signal.words().all(|word| behaviour.assigned.contains(&word)) {
            return Err(format!("{} is never assigned", signal.name));
        }
    }

    let with_role = |role| instance.signals.iter().filter(move |signal| signal.role == role);
    for output in with_role(Role::Forward) {
        let sources = behaviour.sources([output.name.as_str()]);
        if let Some(input) = with_role(Role::In).find(|input| sources.contains(&*input.name)) {
            return Err(format!("{} follows the input {} within a cycle", output.name, input.name));
        }
    }
    Ok(())
}

fn collect_signals<'a>(statements: &'a [Statement], names: &mut Vec<&'a str>) {
    for statement in statements {
        match statement {
            Statement::Remark(_) => {}
            Statement::Loop { turns, .. } => {
                turns.iter().for_each(|turn| collect_signals(turn, names))
            }
            Statement::Assign { value, .. } => value.collect_signals(names),
            Statement::If { test, then, otherwise } => {
                test.collect_signals(names);
                [then, otherwise].into_iter().for_each(|branch| collect_signals(branch, names));
            }
            Statement::Case { test, arms } => {
                test.collect_signals(names);
                arms.iter().for_each(|(_, arm)| collect_signals(arm, names));
            }
        }
    }
}
