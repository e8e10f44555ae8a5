//! Chooses the vectors and arrays that hold a module's signals.

use std::ops::Range;

use super::elaborate::{Instance, Port};
use super::lists::{List, gather};
use super::lower::Behaviour;
use super::roll;
use crate::hdl::Role;

/// Children that share a module, and its name.
pub type Group<'a> = (List<&'a Instance>, String);

/// Where the Verilog keeps a signal: from bit `low` of `word`, which has `word_bits` bits.
#[derive(Clone)]
pub struct Home {
    pub word: String,
    pub word_bits: u32,
    pub low: u32,
}

/// What the Verilog declares. Its first axes index an array, and the rest are packed in each word,
/// with the first member in the lowest bits.
#[derive(Clone)]
pub struct Net {
    pub list: List<Port>,
    pub array_axes: usize,
}

impl Net {
    /// A packed vector for each list among `signals`.
    fn vectors(signals: impl Iterator<Item = Port>) -> Vec<Self> {
        let signals = signals.map(|signal| (signal.path.clone(), signal)).collect();
        let lists = gather(signals, |one, other| one.bits == other.bits);
        lists.into_iter().map(|list| Self { list, array_axes: 0 }).collect()
    }

    /// The ports of the module of `instance`.
    pub fn ports(instance: &Instance) -> Vec<Self> {
        Self::vectors(instance.ports().cloned())
    }

    /// Each port of all `children` as their parent sees it, and its name in their module.
    pub fn ports_of(children: &List<&Instance>) -> impl Iterator<Item = (Self, String)> {
        Self::ports(children.members[0]).into_iter().map(|Self { list: port, .. }| {
            let members = children
                .members
                .iter()
                .flat_map(|child| port.members.iter().map(|member| child.port_in_parent(member)));
            let list = List {
                name: format!("{}_{}", children.name, port.name),
                axes: [&children.axes[..], &port.axes].concat(),
                members: members.collect(),
            };
            (Self { list, array_axes: children.axes.len() }, port.name)
        })
    }

    /// The member that speaks for all.
    pub fn first(&self) -> &Port {
        &self.list.members[0]
    }

    pub fn array(&self) -> &[Range<usize>] {
        &self.list.axes[..self.array_axes]
    }

    /// The members of each word.
    pub fn words(&self) -> std::slice::Chunks<'_, Port> {
        self.list.members.chunks(self.list.axes[self.array_axes..].iter().map(Range::len).product())
    }

    pub fn word_bits(&self) -> u32 {
        self.first().bits * (self.list.members.len() / self.words().len()) as u32
    }

    /// What follows `wire` or `reg`.
    pub fn declaration(&self) -> String {
        let Port { facts, bits, .. } = self.first();
        let sign = if facts.signed { "signed " } else { "" };
        let shape = match (self.word_bits() / bits, bits) {
            (1, 1) => sign.into(),
            (1, _) => format!("{sign}[{}:0] ", bits - 1),
            (count, 1) => format!("[{}:0] ", count - 1),
            (count, _) => format!("[{count}*{bits}-1:0] "),
        };
        let axes = self.array().iter();
        let sizes =
            String::from_iter(axes.map(|axis| format!("[{}:{}]", axis.start, axis.end - 1)));
        format!("{shape}{} {sizes}", self.list.name).trim_end().into()
    }

    /// The name of each word.
    pub fn word_names(&self) -> Vec<String> {
        self.array().iter().fold(vec![self.list.name.clone()], |names, axis| {
            names
                .iter()
                .flat_map(|name| axis.clone().map(|index| roll::word(name, index)))
                .collect()
        })
    }

    /// It in `count` equal stretches, none of which is more than a word.
    pub fn shares(&self, count: usize) -> Vec<String> {
        let members = self.list.members.len() / count;
        let bits = members as u32 * self.first().bits;
        let share = |(_, home): (_, Home)| roll::select(&home.word, home.word_bits, home.low, bits);
        self.homes().step_by(members).map(share).collect()
    }

    /// The home of each member, by its own name.
    pub fn homes(&self) -> impl Iterator<Item = (String, Home)> {
        let word_bits = self.word_bits();
        self.word_names().into_iter().zip(self.words()).flat_map(move |(word, members)| {
            (0..).zip(members).map(move |(place, Port { name, bits, .. })| {
                (name.clone(), Home { word: word.clone(), word_bits, low: place * bits })
            })
        })
    }
}

/// The signals that this configuration has, and its children's outputs, which count as wires
/// that the kernel does not assign.
pub fn nets(instance: &Instance, behaviour: &Behaviour, groups: &[Group]) -> Vec<Net> {
    let signals = instance.signals.iter();
    let all = signals.flat_map(|signal| signal.relay().into_iter().chain([signal.clone()]));
    let live = all.filter(|signal| signal.role == Role::In || behaviour.assigns(&signal.name));
    let mut nets = Net::vectors(live);
    let of_children = groups.iter().flat_map(|(children, _)| Net::ports_of(children));
    let (inputs, mut outputs): (Vec<_>, Vec<_>) =
        of_children.map(|(net, _)| net).partition(|net| net.first().role == Role::In);
    outputs
        .iter_mut()
        .flat_map(|net| &mut net.list.members)
        .for_each(|port| port.role = Role::Wire);
    for net in nets.iter_mut().filter(|net| net.first().role == Role::Wire) {
        net.array_axes = net.list.axes.len();
    }

    // Icarus is slow on a vector with many drivers, so wires are packed only for a port that takes all.
    let forwards = nets.iter().filter(|net| net.first().role == Role::Forward);
    let sinks = Vec::from_iter(forwards.chain(&inputs).flat_map(Net::words).map(<[Port]>::to_vec));
    nets.extend(outputs);
    for net in &mut nets {
        let copies = |(sink, source): (&Port, &Port)| {
            behaviour.drivers(&sink.name).any(|driver| driver.value.may_copy(&source.name))
        };
        let members = &net.list.members;
        if sinks
            .iter()
            .any(|sink| sink.len() == members.len() && sink.iter().zip(members).all(copies))
        {
            net.array_axes = 0;
        }
    }
    nets
}
