//! Writes a module's clocked processes.

use std::collections::HashSet;

use super::expression::{Expression, Slice, width_of};
use super::lower::Statement;
use super::nets::Net;
use super::render::Renderer;
use super::roll::{self, Counter};
use super::text::{comment, indent, is_comment};

/// The variable of the outermost loop. Those inside it take the letters that follow.
pub const FIRST_INTEGER: char = 'm';

/// A loop in a process must save more lines than this, since Icarus works out its indices in each cycle.
const LINES_TO_SAVE: usize = 12;

/// An `always` block in a `generate` loop for lists of alike registers, and one for all the others.
pub fn processes(renderer: &mut Renderer, statements: &[Statement], nets: &[Net]) -> String {
    let mut process = Process { renderer, depth: 0 };
    let mut loops: Vec<(Vec<&Net>, String)> = Vec::new();
    for net in nets.iter().filter(|net| net.first().role.is_register() && !net.list.axes.is_empty())
    {
        let names = HashSet::<&str>::from_iter(net.list.members.iter().map(|member| &*member.name));
        let together = process.lines(&only(statements, &|name| names.contains(name)));
        if together.lines().count() < names.len() && !together.contains("for (") {
            continue;
        }
        let peers = loops.iter_mut().rfind(|(peers, _)| peers[0].list.axes == net.list.axes);
        if let Some((peers, body)) = peers
            && let Some(joint) = process.lane(statements, &[peers, &[net][..]].concat())
        {
            peers.push(net);
            *body = joint;
        } else {
            loops.extend(process.lane(statements, &[net]).map(|body| (vec![net], body)));
        }
    }
    let looped = loops.iter().flat_map(|(nets, _)| nets).flat_map(|net| &net.list.members);
    let looped = HashSet::<&str>::from_iter(looped.map(|member| &*member.name));
    let others = only(statements, &|name| !looped.contains(name));
    let others = (!others.is_empty()).then(|| process.always(&others));
    let generated = loops
        .into_iter()
        .map(|(nets, body)| roll::generate(&nets[0].list.name, &nets[0].list.axes, body));
    Vec::from_iter(others.into_iter().chain(generated)).join("\n")
}

/// What `statements` do to the chosen registers. No register's next value depends on another's.
fn only(statements: &[Statement], chosen: &dyn Fn(&str) -> bool) -> Vec<Statement> {
    let mut kept = Vec::new();
    for remarked in
        statements.split_inclusive(|statement| !matches!(statement, Statement::Remark(_)))
    {
        let [remarks @ .., statement] = remarked else { continue };
        let rest = match statement {
            Statement::Assign { register, .. } if chosen(&register.signal) => {
                vec![statement.clone()]
            }
            Statement::Assign { .. } | Statement::Remark(_) => Vec::new(),
            Statement::If { test, then, otherwise } => {
                Statement::choice(test, only(then, chosen), only(otherwise, chosen))
            }
            Statement::Case { test, arms } => {
                let arms = arms.iter().map(|(label, arm)| (label.clone(), only(arm, chosen)));
                Statement::case(test, arms.collect())
            }
            Statement::Loop { start, turns } => {
                Statement::repeat(*start, turns.iter().map(|turn| only(turn, chosen)).collect())
            }
        };
        kept.extend(remarks.iter().filter(|_| !rest.is_empty()).cloned());
        kept.extend(rest);
    }
    kept
}

struct Process<'a> {
    renderer: &'a mut Renderer,
    /// The loops around the present statement.
    depth: u8,
}

fn assignment(statement: &Statement) -> Option<(&Slice, &Expression)> {
    let Statement::Assign { register, value } = statement else { return None };
    Some((register, value))
}

impl Process<'_> {
    fn always(&mut self, statements: &[Statement]) -> String {
        format!("always @(posedge clk) {}\n", self.block(statements))
    }

    /// The one process that suits every place in these lists, if there is one.
    fn lane(&mut self, statements: &[Statement], nets: &[&Net]) -> Option<String> {
        let lanes = (0..nets[0].list.members.len()).map(|place| {
            let is_own = |name: &str| nets.iter().any(|net| net.list.members[place].name == name);
            self.always(&only(statements, &is_own))
        });
        roll::body(&Vec::from_iter(lanes), &nets[0].list.axes)
    }

    fn block(&mut self, statements: &[Statement]) -> String {
        format!("begin\n{}end", indent(&self.lines(statements)))
    }

    fn lines(&mut self, statements: &[Statement]) -> String {
        let adjoin = |one: &Statement, next: &Statement| {
            let both = assignment(one).zip(assignment(next));
            both.is_some_and(|(one, next)| self.renderer.span(&[one.0, next.0]).is_some())
        };
        let runs = Vec::from_iter(statements.chunk_by(adjoin));
        let text = |run: &[Statement]| {
            let merged = self.merged(run.iter());
            merged
                .unwrap_or_else(|| run.iter().map(|statement| self.statement(statement)).collect())
        };
        runs.into_iter().map(text).collect()
    }

    /// One assignment to a stretch of a vector, if that says the same as these statements.
    fn merged<'s>(&mut self, statements: impl Iterator<Item = &'s Statement>) -> Option<String> {
        let assignments = statements.map(assignment).collect::<Option<Vec<_>>>()?;
        let registers = Vec::from_iter(assignments.iter().map(|&(register, _)| register));
        let target = self.renderer.span(&registers)?;
        let values = assignments.iter().map(|&(register, value)| (value, register.bits));
        Some(format!("{target} <= {};\n", self.renderer.joined(&Vec::from_iter(values))?))
    }

    fn statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Remark(text) => comment(text),
            Statement::Assign { .. } => self.lines(std::slice::from_ref(statement)),
            Statement::If { test, then, otherwise } => {
                let head = format!("if ({}) {}", self.renderer.render(test, 1), self.block(then));
                match otherwise.as_slice() {
                    [] => head + "\n",
                    [next @ Statement::If { .. }] => {
                        format!("{head} else {}", self.statement(next))
                    }
                    _ => format!("{head} else {}\n", self.block(otherwise)),
                }
            }
            Statement::Case { test, arms } => {
                let bits = width_of(test.range()).0;
                let mut lines = String::new();
                for (label, arm) in arms {
                    let label = label.as_ref().map(|label| self.renderer.render(label, bits));
                    let arm = match arm.as_slice() {
                        [] => ";\n".into(),
                        [only @ Statement::Assign { .. }] => self.statement(only),
                        _ => self.block(arm) + "\n",
                    };
                    lines += &format!("{}: {arm}", label.as_deref().unwrap_or("default"));
                }
                format!("case ({})\n{}endcase\n", self.renderer.render(test, bits), indent(&lines))
            }
            Statement::Loop { start, turns } => {
                self.merged(turns.iter().flatten()).unwrap_or_else(|| self.repeated(*start, turns))
            }
        }
    }

    fn repeated(&mut self, start: usize, turns: &[Vec<Statement>]) -> String {
        let counter = Counter { name: (FIRST_INTEGER as u8 + self.depth).into(), start };
        self.depth += 1;
        let turns = Vec::from_iter(turns.iter().map(|turn| self.lines(turn)));
        self.depth -= 1;
        // Turns that stay unrolled need their comments only once.
        let (text, mut seen) = (counter.runs(&turns, "", LINES_TO_SAVE), HashSet::new());
        let lines = text.split_inclusive('\n');
        lines.filter(|line| !is_comment(line) || seen.insert(line.trim())).collect()
    }
}
