//! Names the bits that a module drops on purpose, in the form that linters know.

use std::collections::BTreeMap;
use std::ops::Range;

use super::nets::Net;
use super::render::Renderer;
use super::roll::{self, select};

fn sink(name: &str, bits: &[String]) -> String {
    format!("wire {name} = &{{1'b0, {}}};\n", bits.join(", "))
}

/// Everything from the lowest unread bit of any word of a list to the highest.
fn unread_in_list(net: &Net, renderer: &Renderer) -> Option<String> {
    let runs = net.homes().flat_map(|(member, home)| {
        let runs = renderer.unread(&member, net.first().bits).into_iter();
        runs.map(move |run| home.low + run.start..home.low + run.end)
    });
    let all = runs.reduce(|one, other| one.start.min(other.start)..one.end.max(other.end))?;
    let part = |word: &String| select(word, net.word_bits(), all.start, all.len() as u32);
    roll::body(&Vec::from_iter(net.word_names().iter().map(part)), net.array())
}

/// Wires that read what nothing else in the module has.
pub fn unused(nets: &[Net], renderer: &Renderer) -> String {
    let unread = |signal: &str, name: &str, bits| {
        let part = |run: Range<u32>| select(name, bits, run.start, run.len() as u32);
        Vec::from_iter(renderer.unread(signal, bits).into_iter().map(part))
    };
    let (mut dropped, mut arrays) = (Vec::new(), BTreeMap::new());
    for net in nets.iter().filter(|net| !net.first().role.is_output()) {
        if net.list.axes.is_empty() {
            dropped.extend(unread(&net.first().name, &net.list.name, net.first().bits));
        } else if net.array().is_empty() {
            dropped.extend(unread_in_list(net, renderer));
        } else if let Some(bits) = unread_in_list(net, renderer) {
            let shape = Vec::from_iter(net.array().iter().map(|axis| (axis.start, axis.end)));
            arrays.entry(shape).or_insert((net, Vec::new())).1.push(bits);
        }
    }
    dropped.extend(renderer.shifted.iter().flat_map(|(name, bits, _)| unread(name, name, *bits)));
    let looped = arrays.into_values().map(|(net, bits)| {
        let name = format!("unused_{}", net.list.name);
        roll::generate(&name, net.array(), sink("unused_bits", &bits))
    });
    (!dropped.is_empty()).then(|| sink("unused", &dropped)).into_iter().chain(looped).collect()
}
