//! Replays a bench's cycles in Icarus.

use std::process::Command;

use rust_hdl_core::prelude::{Atom, Block, Probe, VCDValue};

use crate::hdl::Role;
use crate::hdl::verilog::{Instance, Net};

/// The bits of each input before a clock edge, and of each output after it.
pub struct Sample {
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
}

struct Ports {
    outputs: bool,
    depth: usize,
    bits: Vec<String>,
}

impl Probe for Ports {
    fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth += 1;
    }

    fn visit_atom(&mut self, _: &str, atom: &dyn Atom) {
        let wanted = |role: Role| if self.outputs { role.is_output() } else { role == Role::In };
        if self.depth == 1
            && Role::of(atom).is_some_and(wanted)
            && let VCDValue::Vector(bits) = atom.vcd()
        {
            self.bits.push(bits.iter().map(ToString::to_string).collect());
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.depth -= 1;
    }
}

/// The bits of each of the block's outputs, or of each input.
pub fn ports(block: &dyn Block, outputs: bool) -> Vec<String> {
    let mut ports = Ports { outputs, depth: 0, bits: Vec::new() };
    block.accept("dut", &mut ports);
    ports.bits
}

/// Gives registers and memories the zeros that they start with in Rust.
fn zeroed(verilog: &str) -> String {
    let module = |text: &str| {
        let declared = text.lines().filter_map(|line| {
            let line = line.trim().trim_start_matches("output ").strip_prefix("reg ")?;
            let mut words = line.trim_end_matches([',', ';']).split_whitespace();
            let name = words.find(|word| *word != "signed" && !word.starts_with('['))?;
            Some(
                match words.next().and_then(|depth| depth.strip_prefix("[0:")?.strip_suffix(']')) {
                    Some(last) => format!(
                        "integer a; initial for (a = 0; a <= {last}; a = a + 1) {name}[a] = 0;\n"
                    ),
                    None if name == "entry" => String::new(),
                    None => format!("initial {name} = 0;\n"),
                },
            )
        });
        text.replace("endmodule", &(declared.collect::<String>() + "endmodule"))
    };
    verilog.split_inclusive("endmodule").map(module).collect()
}

fn testbench(block: &Instance, trace: &[Sample]) -> String {
    let (outputs, inputs): (Vec<_>, Vec<_>) = block.ports().partition(|port| port.role.is_output());
    let mut lines = vec!["module bench;\nreg clk = 0;".to_owned()];
    for port in block.ports() {
        let kind = if port.role.is_output() { "wire" } else { "reg" };
        lines.push(format!("{kind} [{}:0] {};", port.bits - 1, port.name));
    }
    let vectors = Net::ports(block).into_iter().map(|port| {
        let members = port.list.members.iter().rev().map(|member| member.name.as_str());
        format!("{{{}}}", Vec::from_iter(members).join(", "))
    });
    let names = block.is_clocked().then(|| "clk".to_owned()).into_iter().chain(vectors);
    lines.push(format!("dut dut({});\ninitial begin", Vec::from_iter(names).join(", ")));
    for (cycle, sample) in trace.iter().enumerate() {
        let driven = inputs.iter().zip(&sample.inputs);
        lines.extend(driven.map(|(port, bits)| format!("{} = {}'b{bits};", port.name, port.bits)));
        lines.push("#1 clk = 1; #1 clk = 0;".into());
        lines.extend(outputs.iter().zip(&sample.outputs).map(|(port, bits)| {
            let (name, width) = (&port.name, port.bits);
            format!(
                "if ({name} !== {width}'b{bits}) \
                 $fatal(1, \"cycle {cycle}: {name} is %b in Icarus, {bits} in Rust\", {name});"
            )
        }));
    }
    lines.join("\n") + "\n$display(\"PASS\");\nend\nendmodule\n"
}

/// All that Icarus prints, which is `PASS` if every output is as in `trace`.
pub fn replay(block: &Instance, verilog: &str, trace: &[Sample]) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bench.v"), zeroed(verilog) + &testbench(block, trace))
        .unwrap();
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(&folder).output().unwrap();
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
    };
    run("iverilog", &["-g2005", "-Wall", "-o", "bench", "bench.v"]) + &run("vvp", &["-n", "bench"])
}
