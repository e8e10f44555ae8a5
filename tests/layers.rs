//! Imports point down the layers, and never in a circle within a folder. Tests may import anything.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Item, UseTree};

/// From the top. A module may import only those after it.
const LAYERS: &str = "python cli api flow report solver engine hardware job spec hdl network formats \
                      problem files quoting threads error";

/// A path from the crate's root.
type Name = Vec<String>;
/// Each module, and the paths that it mentions.
type Modules = BTreeMap<Name, Vec<Name>>;

#[derive(Default)]
struct Mentions(Vec<Name>);

impl Mentions {
    fn add_tree(&mut self, prefix: &[String], tree: &UseTree) {
        let with = |word: &syn::Ident| [prefix, &[word.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add_tree(&with(&path.ident), &path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|it| self.add_tree(prefix, it)),
            UseTree::Name(name) => self.0.push(with(&name.ident)),
            UseTree::Rename(name) => self.0.push(with(&name.ident)),
            UseTree::Glob(_) => self.0.push(prefix.to_vec()),
        }
    }
}

impl Visit<'_> for Mentions {
    fn visit_use_tree(&mut self, tree: &UseTree) {
        self.add_tree(&[], tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.0.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

/// Reads the module in `file`, and those that it declares in `folder`.
fn read(module: &[String], file: &Path, folder: &Path, modules: &mut Modules) {
    let mut mentions = Mentions::default();
    for item in syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap().items {
        let Item::Mod(child) = &item else {
            mentions.visit_item(&item);
            continue;
        };
        if child.content.is_none() && child.ident != "tests" {
            let folder = folder.join(child.ident.to_string());
            let own_file = Some(folder.with_extension("rs")).filter(|file| file.exists());
            let file = own_file.unwrap_or_else(|| folder.join("mod.rs"));
            read(&[module, &[child.ident.to_string()]].concat(), &file, &folder, modules);
        }
    }
    let absolute = |path: Name| {
        path.into_iter().fold(module.to_vec(), |mut name, word| {
            match word.as_str() {
                "crate" => name.clear(),
                "super" => drop(name.pop()),
                "self" => {}
                _ => name.push(word),
            }
            name
        })
    };
    modules.insert(module.to_vec(), mentions.0.into_iter().map(absolute).collect());
}

/// The module that defines what `path` names, through any re-exports.
fn home<'a>(path: &'a [String], modules: &'a Modules) -> &'a [String] {
    let depth = (0..=path.len()).rfind(|&depth| modules.contains_key(&path[..depth])).unwrap();
    let is_from_child = |other: &&Name| {
        other.len() > depth + 1
            && other.starts_with(&path[..depth])
            && modules.contains_key(&other[..=depth])
            && other.last() == path.get(depth)
    };
    let source = modules[&path[..depth]].iter().find(is_from_child);
    source.map_or(&path[..depth], |source| home(source, modules))
}

/// Each pair of siblings of which the first, or a module inside it, imports from the second.
fn imports() -> BTreeSet<[String; 2]> {
    let (source, mut modules) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Modules::new());
    read(&[], &source.join("lib.rs"), &source, &mut modules);
    let siblings = |from: &[String], to: &[String]| {
        let fork = from.iter().zip(to).position(|(one, other)| one != other)?;
        Some([from, to].map(|module| module[..=fork].join("::")))
    };
    let mentions = modules.iter().flat_map(|(from, paths)| paths.iter().map(move |to| (from, to)));
    mentions.filter_map(|(from, to)| siblings(from, home(to, &modules))).collect()
}

#[test]
fn imports_point_down_the_layers() {
    let depth = |name: &str| {
        let place = LAYERS.split(' ').position(|layer| layer == name);
        place.unwrap_or_else(|| panic!("{name} has no layer"))
    };
    let outermost = Vec::from_iter(imports().into_iter().filter(|[from, _]| !from.contains("::")));
    assert!(outermost.contains(&["formats", "problem"].map(String::from)));
    let upwards = Vec::from_iter(outermost.iter().filter(|[from, to]| depth(from) > depth(to)));
    assert!(upwards.is_empty(), "{upwards:?}");
}

#[test]
fn no_imports_run_in_a_circle() {
    let mut imports = imports();
    // An import is on no circle if nothing leads to its start, or from its end.
    loop {
        let others = imports.clone();
        imports.retain(|[from, to]| {
            others.iter().any(|other| other[1] == *from)
                && others.iter().any(|other| other[0] == *to)
        });
        if imports == others {
            break;
        }
    }
    assert!(imports.is_empty(), "{imports:#?}");
}
