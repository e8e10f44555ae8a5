//! Gathers the members of a list under one name, for a vector, an array or a loop of instances.

use std::collections::HashMap;
use std::ops::Range;

use super::elaborate::identifier;
use super::roll;

/// Alike things that fill a box, in order. A single thing has no axes, and no axis has one place.
#[derive(Clone)]
pub struct List<T> {
    pub name: String,
    pub axes: Vec<Range<usize>>,
    pub members: Vec<T>,
}

/// Gathers `items`, which come with their paths, by their paths without indices. Where those are not
/// all `alike`, or leave gaps, each stays single and has its indices in its name.
pub fn gather<T>(items: Vec<(String, T)>, alike: impl Fn(&T, &T) -> bool) -> Vec<List<T>> {
    let (mut lists, mut places) = (Vec::<(List<T>, Vec<String>)>::new(), HashMap::new());
    for (path, item) in items {
        let words = path.split('$').filter(|part| part.parse::<usize>().is_err());
        let stem = Vec::from_iter(words).join("$");
        let indices = path.split('$').filter_map(|part| part.parse::<usize>().ok());
        let place = *places.entry(stem.clone()).or_insert_with(|| {
            let axes = indices.clone().map(|index| index..index).collect();
            lists.push((List { name: identifier(&stem), axes, members: Vec::new() }, Vec::new()));
            lists.len() - 1
        });
        let (list, paths) = &mut lists[place];
        for (axis, index) in list.axes.iter_mut().zip(indices) {
            *axis = axis.start.min(index)..axis.end.max(index + 1);
        }
        list.members.push(item);
        paths.push(path);
    }
    let checked = |(mut list, paths): (List<T>, Vec<String>)| {
        list.axes.retain(|axis| axis.len() > 1);
        let is_full = list.members.len() == list.axes.iter().map(Range::len).product::<usize>();
        if is_full && list.members.iter().all(|member| alike(member, &list.members[0])) {
            return vec![list];
        }
        let single = |(path, member): (&String, T)| List {
            name: identifier(path),
            axes: Vec::new(),
            members: vec![member],
        };
        paths.iter().zip(list.members).map(single).collect()
    };
    lists.into_iter().flat_map(checked).collect()
}

/// The hierarchical name of one child in a list, given its index and the length along each axis.
pub fn member(list: &str, place: &[(usize, usize)]) -> String {
    let looped = place.iter().filter(|(_, length)| *length > 1).enumerate();
    let scopes =
        looped.map(|(depth, (index, _))| format!("{}[{index}].", roll::label(list, depth)));
    String::from_iter(scopes) + list
}
