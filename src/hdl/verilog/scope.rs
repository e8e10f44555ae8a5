//! What the names in a kernel stand for.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase};

use super::elaborate::{Instance, Port, identifier};
use super::expression::{Expression, Slice};
use super::{Checked, index};
use crate::hdl::{Role, Type};

/// A signal, or a word of one, that a kernel can mention: its own, or a child's port.
#[derive(Debug, Clone)]
pub struct Visible {
    pub slice: Slice,
    /// What the kernel reads in its place, if it is relayed.
    pub relay: Option<Slice>,
    pub role: Role,
    pub of_child: bool,
    pub value_type: Type,
    pub runs_back: bool,
    /// Its place among the block's fields.
    order: usize,
}

/// What a name stands for.
pub enum Meaning<'a> {
    Constant(Expression, Type),
    Signal(&'a Visible),
}

/// The names of one block.
#[derive(Default)]
pub struct Scope {
    signals: BTreeMap<String, Visible>,
    constants: HashMap<String, (Expression, Type)>,
    /// The value of each constant, by its name in the Verilog.
    parameters: HashMap<String, i64>,
    loop_indices: Vec<(String, i64)>,
}

/// `valid$0=summed` as a loop and as a stage would name it.
fn spellings(path: &str) -> [String; 2] {
    [0, 1].map(|side| {
        let parts = path.split('$').map(|part| part.split('=').nth(side).unwrap_or(part));
        Vec::from_iter(parts).join("$")
    })
}

impl Scope {
    pub fn new(instance: &Instance) -> Checked<Self> {
        let (mut scope, mut names) = (Self::default(), HashSet::new());
        for (path, &(value, value_type)) in &instance.constants {
            scope.add_constant(path, identifier(path).to_uppercase(), value, value_type)?;
        }
        let own = instance.signals.iter().map(|port| (port.clone(), false));
        for (port, of_child) in own.chain(instance.ports_of_children().map(|port| (port, true))) {
            if !names.insert(port.name.clone()) {
                return Err(format!("two signals would be called {}", port.name));
            }
            for (value, variant) in (0..).zip(&port.facts.variants) {
                let path = variant.replace("::", "$");
                scope.add_constant(&path, variant.to_shouty_snake_case(), value, Type::State)?;
            }
            scope.add_signal(&port, of_child);
        }
        Ok(scope)
    }

    fn add_constant(&mut self, path: &str, name: String, value: i64, of: Type) -> Checked<()> {
        if self.parameters.insert(name.clone(), value).is_some_and(|other| other != value) {
            return Err(format!("two constants would be called {name}"));
        }
        // A list's constants are plain numbers, which a loop's variable may stand for.
        let name = path.split('$').all(|part| part.parse::<usize>().is_err()).then_some(name);
        self.constants.insert(path.into(), (Expression::Constant { value, name }, of));
        Ok(())
    }

    fn add_signal(&mut self, port: &Port, of_child: bool) {
        let relay = port.relay().filter(|_| !of_child);
        for (word, slice) in port.words().enumerate() {
            let visible = Visible {
                relay: relay.as_ref().map(|relay| Slice { signal: relay.name.clone(), ..slice }),
                slice,
                role: port.role,
                of_child,
                value_type: port.facts.value_type,
                runs_back: port.facts.runs_back,
                order: self.signals.len(),
            };
            let index = port.facts.word_bits.map_or(String::new(), |_| format!("${word}"));
            for path in spellings(&port.path) {
                self.signals.insert(path + &index, visible.clone());
            }
        }
    }

    /// Gives a loop's index its value, until [`Scope::leave_loop`].
    pub fn enter_loop(&mut self, index: &str, value: i64) -> Checked<()> {
        // The syntax tree has `self.row` and `row` alike.
        if self.signals.contains_key(index) || self.constants.contains_key(index) {
            return Err(format!("the loop index `{index}` has the name of a field"));
        }
        self.loop_indices.push((index.into(), value));
        Ok(())
    }

    pub fn leave_loop(&mut self) {
        self.loop_indices.pop();
    }

    /// What `path` stands for, as the kernel has it.
    pub fn meaning(&self, path: &str) -> Checked<Meaning<'_>> {
        let path = self.resolve(path)?;
        if let Some((_, value)) = self.loop_indices.iter().rfind(|(index, _)| *index == path) {
            return Ok(Meaning::Constant(Expression::number(*value), Type::Count));
        }
        if let Some((constant, value_type)) = self.constants.get(&path) {
            return Ok(Meaning::Constant(constant.clone(), *value_type));
        }
        self.signals.get(&path).map(Meaning::Signal).ok_or_else(|| {
            let path = path.replace('$', ".");
            format!("`{path}` is no signal, no child's port and no constant of its `About`")
        })
    }

    /// The signals of the bundle at `path` in order, each with its path inside the bundle.
    pub fn bundle(&self, path: &str) -> Checked<Vec<(String, Visible)>> {
        let prefix = self.resolve(path)? + "$";
        let members = self.signals.range(prefix.clone()..).map_while(|(path, signal)| {
            Some((path.strip_prefix(&prefix)?.to_owned(), signal.clone()))
        });
        let mut members = Vec::from_iter(members);
        members.sort_by_key(|(_, signal)| signal.order);
        match members.is_empty() {
            true => Err(format!("`{path}` is no bundle of its own, and none of a child's ports")),
            false => Ok(members),
        }
    }

    /// The values of the bundle at `path`, if it has a constant for each of `fields`.
    pub fn constant_bundle(
        &self,
        path: &str,
        fields: &[(String, Visible)],
    ) -> Option<Vec<Expression>> {
        let prefix = self.resolve(path).ok()?;
        let value = |(field, _): &(String, Visible)| {
            let (constant, _) = self.constants.get(&format!("{prefix}${field}"))?;
            constant.constant().map(Expression::number)
        };
        fields.iter().map(value).collect()
    }

    /// `lanes[row][column]$gain$next` as `lanes$2$3$gain`.
    fn resolve(&self, path: &str) -> Checked<String> {
        let path = path.replace(char::is_whitespace, "").replace("&mut", "").replace("self$", "");
        let path = path.strip_suffix("$next").or(path.strip_suffix("$val()")).unwrap_or(&path);
        let (mut resolved, mut opened) = (String::new(), 0);
        for place in index::outer_places(path) {
            match path[place..].chars().next() {
                Some('[') => opened = place + 1,
                Some(']') => resolved += &format!("${}", self.index(&path[opened..place])?),
                letter => resolved.extend(letter),
            }
        }
        Ok(resolved)
    }

    /// An index as a number, or as the name of a stage.
    fn index(&self, text: &str) -> Checked<String> {
        let variant = text.rsplit('$').next().unwrap_or(text);
        let is_stage = variant.starts_with(char::is_uppercase)
            && variant.contains(char::is_lowercase)
            && text.chars().all(|letter| letter.is_alphanumeric() || letter == '$');
        if is_stage {
            return Ok(variant.to_snake_case());
        }
        let named = |name: &str| match self.meaning(name)? {
            Meaning::Constant(Expression::Constant { value, .. }, Type::Count) => {
                Ok(value as usize)
            }
            _ => Err(format!("the index `{text}` is not known when generating")),
        };
        Ok(index::evaluate(text, &named)?.to_string())
    }
}
