//! Turns a kernel's syntax tree into register updates and one expression for each wire.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use rust_hdl_core::ast::{
    VerilogConditional, VerilogExpression, VerilogLink, VerilogLinkDetails, VerilogLoop,
    VerilogMatch, VerilogStatement,
};

use super::Checked;
use super::elaborate::{Instance, literal_parts};
use super::expression::{Expression, Operator, Slice};
use super::remarks::{Remarks, otherwise, remarks};
use super::scope::{Meaning, Scope, Visible};
use super::translate::Translator;
use crate::hdl::Role;

/// A part of the clocked process.
#[derive(Debug, Clone)]
pub enum Statement {
    Remark(&'static str),
    Assign {
        register: Slice,
        value: Expression,
    },
    If {
        test: Expression,
        then: Vec<Self>,
        otherwise: Vec<Self>,
    },
    /// An arm without a label is the default.
    Case {
        test: Expression,
        arms: Vec<(Option<Expression>, Vec<Self>)>,
    },
    /// What each turn of a loop does, from the one whose index is `start`.
    Loop {
        start: usize,
        turns: Vec<Vec<Self>>,
    },
}

/// Each gives nothing where there is nothing to do.
impl Statement {
    pub fn choice(test: &Expression, then: Vec<Self>, otherwise: Vec<Self>) -> Vec<Self> {
        let acts = !(then.is_empty() && otherwise.is_empty());
        Vec::from_iter(acts.then(|| Self::If { test: test.clone(), then, otherwise }))
    }

    pub fn case(test: &Expression, mut arms: Vec<(Option<Expression>, Vec<Self>)>) -> Vec<Self> {
        let acts = arms.iter().any(|(_, arm)| !arm.is_empty());
        if arms.iter().all(|(label, _)| label.is_some()) {
            arms.push((None, Vec::new()));
        }
        Vec::from_iter(acts.then(|| Self::Case { test: test.clone(), arms }))
    }

    pub fn repeat(start: usize, turns: Vec<Vec<Self>>) -> Vec<Self> {
        match turns.iter().filter(|turn| !turn.is_empty()).count() {
            0 | 1 => turns.into_iter().flatten().collect(),
            _ => vec![Self::Loop { start, turns }],
        }
    }
}

/// What drives a wire, a forwarded output or a child's input.
#[derive(Debug, Clone)]
pub struct Driver {
    pub value: Expression,
    /// How many assignments the kernel made before its last to this wire.
    pub moment: usize,
    /// The kernel's comments on it.
    pub remarks: Vec<&'static str>,
}

/// The meaning of a kernel, or of one branch of it.
#[derive(Default)]
pub struct Behaviour {
    pub clocked: Vec<Statement>,
    pub wires: BTreeMap<Slice, Driver>,
    /// Every signal that the whole kernel assigns.
    pub assigned: BTreeSet<Slice>,
}

/// What comes before every slice of `signal`.
fn before(signal: &str) -> Slice {
    Slice { signal: signal.into(), signal_bits: 0, low: 0, bits: 0, signed: false }
}

impl Behaviour {
    /// Whether the kernel assigns any of the signal.
    pub fn assigns(&self, name: &str) -> bool {
        self.assigned.range(before(name)..).next().is_some_and(|slice| slice.signal == name)
    }

    /// What drives each word of a wire.
    pub fn drivers<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Driver> {
        let later = self.wires.range(before(name)..);
        later.map_while(move |(word, driver)| (word.signal == name).then_some(driver))
    }

    /// Every signal that these wires follow within a cycle.
    pub fn sources<'a>(&'a self, wires: impl IntoIterator<Item = &'a str>) -> HashSet<&'a str> {
        let (mut pending, mut reached) = (Vec::from_iter(wires), HashSet::new());
        while let Some(wire) = pending.pop() {
            let mut read = Vec::new();
            self.drivers(wire).for_each(|driver| driver.value.collect_signals(&mut read));
            pending.extend(read.into_iter().filter(|&name| reached.insert(name)));
        }
        reached
    }
}

struct Lowering {
    translator: Translator,
    /// The kernel, and each branch from there down to the present statement.
    branches: Vec<Behaviour>,
    assignments: usize,
    remarks: Remarks,
}

/// The behaviour of `kernel`, which belongs to `instance`.
pub fn lower(instance: &Instance, kernel: &[VerilogStatement]) -> Checked<Behaviour> {
    let translator = Translator { scope: Scope::new(instance)?, read: BTreeSet::new() };
    let (branches, remarks) = (vec![Behaviour::default()], remarks(&instance.block, kernel));
    let mut lowering = Lowering { translator, branches, assignments: 0, remarks };
    let signal = VerilogExpression::Signal;
    let resets = instance.reset.iter().flat_map(|own| {
        let pass = |heir| VerilogStatement::Assignment(signal(heir), signal(own.clone()));
        instance.inherited_resets().map(pass)
    });
    lowering.block(&Vec::from_iter(resets))?;
    lowering.block(kernel)?;
    let mut behaviour = lowering.branches.remove(0);

    // An input that the kernel never reads needs no relay.
    let relays = instance.signals.iter().filter_map(|input| Some((input.relay()?, input)));
    let mut relaying = Vec::new();
    for (relay, input) in relays {
        if relay.words().any(|word| lowering.translator.read.contains(&word)) {
            behaviour.assigned.extend(relay.words());
            let values = input.words().map(Expression::Slice);
            let words = relay.words().zip(values);
            relaying.extend(words.map(|(register, value)| Statement::Assign { register, value }));
        }
    }
    behaviour.clocked.splice(..0, relaying);
    Ok(behaviour)
}

impl Lowering {
    fn present(&mut self) -> &mut Behaviour {
        self.branches.last_mut().expect("statements are in a branch")
    }

    fn block(&mut self, statements: &[VerilogStatement]) -> Checked<()> {
        for statement in statements {
            let (place, moment) = (self.present().clocked.len(), self.assignments);
            self.statement(statement)?;
            if let Some(remarks) = self.remarks.get(&std::ptr::from_ref(statement)).cloned() {
                self.explain(remarks, place, moment);
            }
        }
        Ok(())
    }

    /// Puts comments above what the process has had since `place`, or else on the first wire since
    /// `moment`, or else nowhere.
    fn explain(&mut self, remarks: Vec<&'static str>, place: usize, moment: usize) {
        let Behaviour { clocked, wires, .. } = self.present();
        let fresh = wires.values_mut().filter(|driver| driver.moment >= moment);
        if clocked.len() > place {
            clocked.splice(place..place, remarks.into_iter().map(Statement::Remark));
        } else if let Some(first) = fresh.min_by_key(|driver| driver.moment) {
            first.remarks.splice(..0, remarks);
        }
    }

    fn branch(&mut self, statements: &[VerilogStatement]) -> Checked<Behaviour> {
        self.branches.push(Behaviour::default());
        self.block(statements)?;
        Ok(self.branches.pop().unwrap_or_default())
    }

    fn statement(&mut self, statement: &VerilogStatement) -> Checked<()> {
        match statement {
            VerilogStatement::Assignment(VerilogExpression::Signal(path), value) => {
                let Meaning::Signal(target) = self.translator.scope.meaning(path)? else {
                    return Err(format!("it assigns the constant `{path}`"));
                };
                let target = target.clone();
                let value = self.translator.value(value, Some(target.value_type))?;
                self.assign(&target, value)
            }
            VerilogStatement::Link(links) => links.iter().try_for_each(|link| match link {
                VerilogLink::Forward(ends) => self.join(ends),
                _ => Err("only a bundle from `bundle!` can be joined".into()),
            }),
            VerilogStatement::Loop(repeat) => self.unroll(repeat),
            VerilogStatement::If(branches) => self.conditional(branches),
            VerilogStatement::Match(choice) => self.case(choice),
            other => Err(format!("the emitter has no translation for {other:?}")),
        }
    }

    fn assign(&mut self, target: &Visible, value: Expression) -> Checked<()> {
        let (slice, moment) = (target.slice.clone(), self.assignments);
        if target.of_child != (target.role == Role::In) {
            return Err(format!("it drives {}, which has a driver already", slice.signal));
        }
        self.assignments += 1;
        self.branches[0].assigned.insert(slice.clone());
        if target.role.is_register() {
            self.present().clocked.push(Statement::Assign { register: slice, value });
        } else if self.translator.read.contains(&slice) {
            // Rust would give the reader the earlier value, and Verilog the later one.
            return Err(format!("{} is assigned after it is read", slice.signal));
        } else {
            self.present().wires.insert(slice, Driver { value, moment, remarks: Vec::new() });
        }
        Ok(())
    }

    /// Pairs the signals of two bundles, which must have the same lengths and widths.
    fn join(&mut self, ends: &VerilogLinkDetails) -> Checked<()> {
        let scope = &self.translator.scope;
        let sinks = scope.bundle(&ends.other_name)?;
        if let Some(values) = scope.constant_bundle(&ends.owner_name, &sinks) {
            let mut pairs = sinks.iter().zip(values);
            return pairs.try_for_each(|((_, sink), value)| self.assign(sink, value));
        }
        let sources = scope.bundle(&ends.owner_name)?;
        if !sources.iter().map(|(field, _)| field).eq(sinks.iter().map(|(field, _)| field)) {
            let [from, to] = [&ends.owner_name, &ends.other_name].map(|end| end.replace('$', "."));
            return Err(format!("it joins {from} to {to}, whose widths or lengths differ"));
        }
        for ((_, source), (_, sink)) in sources.iter().zip(&sinks) {
            let (from, to) = if source.runs_back { (sink, source) } else { (source, sink) };
            let [given, taken] = [from, to].map(|end| {
                let sign = if end.slice.signed { "signed " } else { "" };
                format!("{} {sign}bits", end.slice.bits)
            });
            if given != taken {
                let (from, to) = (&from.slice.signal, &to.slice.signal);
                return Err(format!("it joins the {given} of {from} to the {taken} of {to}"));
            }
            let value = self.translator.read(from)?;
            self.assign(to, value)?;
        }
        Ok(())
    }

    fn unroll(&mut self, repeat: &VerilogLoop) -> Checked<()> {
        let [from, to] = [&repeat.from, &repeat.to].map(|bound| literal_parts(bound).1 as i64);
        if from < 0 {
            return Err(format!("the loop index `{}` starts below zero", repeat.index));
        }
        let (place, mut turns) = (self.present().clocked.len(), Vec::new());
        for index in from..to {
            self.translator.scope.enter_loop(&repeat.index, index)?;
            self.block(&repeat.block)?;
            self.translator.scope.leave_loop();
            turns.push(self.present().clocked.split_off(place));
        }
        self.present().clocked.extend(Statement::repeat(from as usize, turns));
        Ok(())
    }

    fn conditional(&mut self, branches: &VerilogConditional) -> Checked<()> {
        let otherwise = otherwise(&branches.otherwise);
        let test = self.translator.value(&branches.test, None)?;
        if let Some(known) = test.constant() {
            return self.block(if known == 0 { otherwise } else { &branches.then });
        }
        let (then, otherwise) = (self.branch(&branches.then)?, self.branch(otherwise)?);
        self.choose_wires(&[(test.clone(), &then)], &otherwise)?;
        self.present().clocked.extend(Statement::choice(&test, then.clocked, otherwise.clocked));
        Ok(())
    }

    fn case(&mut self, choice: &VerilogMatch) -> Checked<()> {
        let test = self.translator.value(&choice.test, None)?;
        let labels = self.labels(choice)?;
        let values = labels.iter().map(|label| label.as_ref().and_then(Expression::constant));
        if let Some(known) = test.constant() {
            let mut arms = values.zip(&choice.cases);
            let taken = arms.find(|(value, _)| value.is_none_or(|value| value == known));
            return taken.map_or(Ok(()), |(_, case)| self.block(&case.block));
        }
        let (low, high) = test.range();
        if let Some(stray) =
            values.flatten().find(|&value| !(low..=high).contains(&i128::from(value)))
        {
            return Err(format!("a `match` on {low} to {high} has the label {stray}"));
        }

        let branches = choice.cases.iter().map(|case| self.branch(&case.block));
        let branches = branches.collect::<Checked<Vec<_>>>()?;
        let Some((last, earlier)) = branches.split_last() else { return Ok(()) };
        // Rust has checked that the last arm takes all that is left.
        let is =
            |label: &Expression| Expression::binary(test.clone(), Operator::Equal, label.clone());
        self.choose_wires(&Vec::from_iter(labels.iter().flatten().map(is).zip(earlier)), last)?;

        let arms = labels.into_iter().zip(branches.into_iter().map(|arm| arm.clocked));
        self.present().clocked.extend(Statement::case(&test, arms.collect()));
        Ok(())
    }

    /// The label of each arm, or none for `_`. rust-hdl turns off Rust's warning of a dead arm.
    fn labels(&self, choice: &VerilogMatch) -> Checked<Vec<Option<Expression>>> {
        let (mut labels, mut seen) = (Vec::new(), BTreeSet::new());
        for case in &choice.cases {
            let label =
                (case.condition != "default").then(|| self.translator.label(&case.condition));
            let label = label.transpose()?;
            if seen.contains(&None) || !seen.insert(label.as_ref().and_then(Expression::constant)) {
                let name = case.condition.replace('$', "::");
                return Err(format!("Rust never reaches the arm `{name}` of a `match`"));
            }
            labels.push(label);
        }
        Ok(labels)
    }

    /// Gives each wire of these branches the value from the first whose test holds, or from `last`.
    fn choose_wires(
        &mut self,
        tested: &[(Expression, &Behaviour)],
        last: &Behaviour,
    ) -> Checked<()> {
        let branches = tested.iter().map(|&(_, branch)| branch).chain([last]);
        for wire in BTreeSet::from_iter(branches.flat_map(|branch| branch.wires.keys())) {
            let driver = |branch: &Behaviour| {
                let mut outwards = [branch].into_iter().chain(self.branches.iter().rev());
                let found = outwards.find_map(|branch| branch.wires.get(wire)).cloned();
                found.ok_or_else(|| format!("{} would be a latch", wire.signal))
            };
            let mut chosen = driver(last)?;
            for (test, branch) in tested.iter().rev() {
                let Driver { value, moment, mut remarks } = driver(branch)?;
                let value = Expression::choice(test.clone(), value, chosen.value);
                chosen.remarks.retain(|remark| !remarks.contains(remark));
                remarks.extend(chosen.remarks);
                chosen = Driver { value, moment: moment.max(chosen.moment), remarks };
            }
            self.present().wires.insert(wire.clone(), chosen);
        }
        Ok(())
    }
}
