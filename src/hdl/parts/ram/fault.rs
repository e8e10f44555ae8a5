//! Lets a test break one memory of a simulation.

use std::cell::RefCell;
use std::ops::Range;

use rust_hdl_core::prelude::{Block, Probe};

use super::Storage;

type Read = dyn Fn(&[i64], usize) -> i64;

struct Fault {
    /// A probe cannot change a block, so the broken one is known by where it lies.
    place: Range<usize>,
    read: Box<Read>,
    landing: Box<dyn FnMut(usize) -> Option<usize>>,
}

thread_local!(static FAULT: RefCell<Option<Fault>> = const { RefCell::new(None) });

fn if_broken<T>(storage: &Storage, access: impl FnOnce(&mut Fault) -> T) -> Option<T> {
    let here = std::ptr::from_ref(storage).addr();
    FAULT.with_borrow_mut(|fault| fault.as_mut().filter(|it| it.place.contains(&here)).map(access))
}

pub(super) fn read(storage: &Storage, address: usize) -> Option<i64> {
    let words = Some(&storage.words).filter(|words| address < words.len())?;
    if_broken(storage, |fault| (fault.read)(words, address))
}

pub(super) fn landing(storage: &Storage, address: usize) -> Option<usize> {
    if_broken(storage, |fault| (fault.landing)(address)).unwrap_or(Some(address))
}

struct Search<'a> {
    wanted: &'a str,
    path: Vec<String>,
    place: Option<Range<usize>>,
}

impl Probe for Search<'_> {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        self.path.push(name.replace('$', "_"));
        if self.path.join(".") == self.wanted {
            let start = std::ptr::from_ref(block).addr();
            self.place = Some(start..start + size_of_val(block));
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.path.pop();
    }
}

/// Runs `test` while the memory at `path` in `top` answers by `read`, and puts each write where
/// `landing` says, if anywhere.
pub fn with_broken_memory<Owner, T>(
    mut owner: Owner,
    top: impl Fn(&Owner) -> &dyn Block,
    path: &str,
    (read, landing): (
        impl Fn(&[i64], usize) -> i64 + 'static,
        impl FnMut(usize) -> Option<usize> + 'static,
    ),
    test: impl FnOnce(&mut Owner) -> T,
) -> T {
    let mut search = Search { wanted: path, path: Vec::new(), place: None };
    top(&owner).accept("top", &mut search);
    let place = search.place.unwrap_or_else(|| panic!("the core has no {path}"));
    FAULT.set(Some(Fault { place, read: Box::new(read), landing: Box::new(landing) }));
    let result = test(&mut owner);
    FAULT.set(None);
    result
}
