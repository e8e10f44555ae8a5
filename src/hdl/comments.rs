//! Finds the comments of kernels, which `#[hdl_gen]` never sees. The build script hands them over.

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, ImplItem, ItemImpl};

use super::audit::{is_kernel, type_name};

/// A block's name, and its kernel's comments. Each has the number of the statement that it explains,
/// counting in the order of the source.
pub type Kernel = (String, Vec<(usize, String)>);

/// The kernels in `source`.
pub fn kernels(source: &str) -> Vec<Kernel> {
    let lines = source.lines().map(str::trim).collect();
    let mut reader = Reader { lines, kernels: Vec::new(), statements: None, line: 0 };
    syn::parse_file(source).iter().for_each(|file| reader.visit_file(file));
    reader.kernels
}

struct Reader<'a> {
    lines: Vec<&'a str>,
    kernels: Vec<Kernel>,
    /// How many the present kernel has had, or nothing between kernels.
    statements: Option<usize>,
    /// The last line whose comments were taken.
    line: usize,
}

impl Reader<'_> {
    /// Gives the next statement the comments above `place`, and the one that ends its first line.
    fn take(&mut self, place: &impl Spanned) {
        let line = place.span().start().line - 1;
        let (Some(number), Some((_, comments))) = (self.statements, self.kernels.last_mut()) else {
            return;
        };
        let is_code = |line: &&str| !line.is_empty() && !line.starts_with("//");
        let first = self.lines[..line].iter().rposition(is_code).map_or(0, |code| code + 1);
        let texts = self.lines[first..=line].iter().filter_map(|line| line.split_once("//"));
        let text = Vec::from_iter(texts.map(|(_, text)| text.trim())).join("\n");
        if std::mem::replace(&mut self.line, line) != line && !text.is_empty() {
            comments.push((number, text));
        }
    }

    fn count(&mut self, statement: &impl Spanned) {
        self.take(statement);
        self.statements = self.statements.map(|count| count + 1);
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_impl(&mut self, item: &ItemImpl) {
        for member in &item.items {
            if let ImplItem::Fn(kernel) = member
                && is_kernel(kernel)
            {
                self.kernels.push((type_name(&item.self_ty), Vec::new()));
                self.statements = Some(0);
                self.visit_block(&kernel.block);
                self.statements = None;
            }
        }
    }

    fn visit_stmt(&mut self, statement: &syn::Stmt) {
        if self.statements.is_some() {
            self.count(statement);
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        match &*arm.body {
            Expr::Block(body) if body.block.stmts.is_empty() => {}
            Expr::Block(_) => self.take(&arm.pat),
            _ => self.count(&arm.pat),
        }
        visit::visit_arm(self, arm);
    }

    fn visit_expr_if(&mut self, choice: &syn::ExprIf) {
        self.visit_block(&choice.then_branch);
        if let Some((word, otherwise)) = &choice.else_branch {
            if matches!(**otherwise, Expr::If(_)) {
                self.count(word);
            }
            self.visit_expr(otherwise);
        }
    }
}
