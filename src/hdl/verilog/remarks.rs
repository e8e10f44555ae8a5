//! Pairs the comments that the build script found with the statements of a kernel's syntax tree.

use std::collections::HashMap;

use rust_hdl_core::ast::{VerilogBlockOrConditional as Otherwise, VerilogStatement as Statement};

/// A block, the number of one of its statements in the order of the source, and a comment on that.
const COMMENTS: &[(&str, usize, &str)] = &include!(concat!(env!("OUT_DIR"), "/comments.rs"));

/// The comments on each statement, by its address.
pub type Remarks = HashMap<*const Statement, Vec<&'static str>>;

/// The comments in `kernel`, which is that of `block`.
pub fn remarks(block: &str, kernel: &[Statement]) -> Remarks {
    let (mut statements, mut remarks) = (Vec::new(), Remarks::new());
    in_order(kernel, &mut statements);
    for &(_, number, text) in COMMENTS.iter().filter(|(owner, ..)| *owner == block) {
        remarks.entry(statements[number]).or_default().push(text);
    }
    remarks
}

fn in_order(block: &[Statement], all: &mut Vec<*const Statement>) {
    for statement in block {
        all.push(statement);
        match statement {
            Statement::Loop(repeat) => in_order(&repeat.block, all),
            Statement::Match(choice) => {
                choice.cases.iter().for_each(|case| in_order(&case.block, all));
            }
            Statement::If(branches) => {
                in_order(&branches.then, all);
                in_order(otherwise(&branches.otherwise), all);
            }
            _ => {}
        }
    }
}

/// The statements after an `else`.
pub fn otherwise(branch: &Otherwise) -> &[Statement] {
    match branch {
        Otherwise::Block(block) => block,
        Otherwise::Conditional(next) => std::slice::from_ref(next),
        Otherwise::None => &[],
    }
}
