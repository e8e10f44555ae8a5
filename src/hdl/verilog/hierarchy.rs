//! What each top module is made of.

use std::collections::HashSet;

use super::Module;

/// Walks the tree from the instance `label` of `name`. A module in `seen` is not opened again.
fn walk<'a>(
    modules: &'a [Module],
    (label, name): (&str, &'a str),
    seen: &mut HashSet<&'a str>,
) -> Vec<String> {
    let module = modules.iter().find(|module| module.name == name);
    let children = module.map_or(&[][..], |module| &module.children);
    if !seen.insert(name) && !children.is_empty() {
        return vec![format!("{label}{name}, as above")];
    }
    let below = children.iter().flat_map(|(label, child)| walk(modules, (label, child), seen));
    [format!("{label}{name}")].into_iter().chain(below.map(|line| format!("  {line}"))).collect()
}

/// The instances under each of `tops`, as indented lines.
pub fn outline(modules: &[Module], tops: &[String]) -> String {
    let mut seen = HashSet::new();
    let trees = tops.iter().map(|top| walk(modules, ("", top), &mut seen).join("\n"));
    Vec::from_iter(trees).join("\n\n")
}

/// The modules that `top` needs, and itself last.
pub fn needed<'a>(modules: &'a [Module], top: &'a str) -> impl Iterator<Item = &'a Module> {
    let mut seen = HashSet::new();
    walk(modules, ("", top), &mut seen);
    modules.iter().filter(move |module| seen.contains(&*module.name))
}
