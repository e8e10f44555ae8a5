//! The software beside its peers.

fn main() {}
