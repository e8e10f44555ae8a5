//! Refuses the Rust that `#[hdl_gen]` silently leaves out of a kernel's syntax tree.
//!
//! The emitter cannot miss what it never sees, so the build script reads the source instead.

use proc_macro2::{TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, ExprForLoop, ImplItem, Item, ItemImpl, Member, Pat, RangeLimits, Type};

/// One complaint for each such place in `source`, as `LINE: BLOCK: CAUSE`.
pub fn audit(source: &str) -> Vec<String> {
    // The compiler explains a syntax error better.
    let Ok(file) = syn::parse_file(source) else { return Vec::new() };
    let mut audit = Audit { items: &file.items, block: String::new(), complaints: Vec::new() };
    audit.visit_file(&file);
    audit.complaints
}

struct Audit<'a> {
    items: &'a [Item],
    /// The block whose kernel is being read, or nothing between kernels.
    block: String,
    complaints: Vec<String>,
}

pub fn is_kernel(function: &syn::ImplItemFn) -> bool {
    function.attrs.iter().any(|attribute| attribute.path().is_ident("hdl_gen"))
}

pub fn type_name(of: &Type) -> String {
    let Type::Path(of) = of else { return String::new() };
    of.path.segments.last().map_or(String::new(), |segment| segment.ident.to_string())
}

/// Every token but the brackets.
fn words(tokens: TokenStream) -> Vec<String> {
    let unfold = |token| match token {
        TokenTree::Group(group) => words(group.stream()),
        word => vec![word.to_string()],
    };
    tokens.into_iter().flat_map(unfold).collect()
}

impl Audit<'_> {
    fn refuse(&mut self, place: &impl Spanned, cause: &str) {
        if !self.block.is_empty() {
            self.complaints.push(format!("{}: {}: {cause}", place.span().start().line, self.block));
        }
    }

    /// Whether `expression` is `self.field`, for a `Const` of this block.
    fn is_constant(&self, expression: &Expr) -> bool {
        let Expr::Field(access) = expression else { return false };
        let (Expr::Path(_), Member::Named(name)) = (&*access.base, &access.member) else {
            return false;
        };
        let has = |words: &[String], wanted: &[&str]| {
            words.windows(wanted.len()).any(|run| run == wanted)
        };
        self.items.iter().any(|item| {
            let Item::Macro(declaration) = item else { return false };
            let words = words(declaration.mac.tokens.clone());
            has(&words, &["struct", &self.block]) && has(&words, &[&name.to_string(), ":", "Const"])
        })
    }
}

/// Finds the signals that a loop's bounds read.
struct Bounds<'a, 'b>(&'a mut Audit<'b>);

impl Visit<'_> for Bounds<'_, '_> {
    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        if call.method == "val" && !self.0.is_constant(&call.receiver) {
            self.0.refuse(call, "a loop is unrolled when generating, so it cannot end at a signal");
        }
        visit::visit_expr_method_call(self, call);
    }
}

impl Visit<'_> for Audit<'_> {
    fn visit_item_impl(&mut self, item: &ItemImpl) {
        for member in &item.items {
            let ImplItem::Fn(kernel) = member else { continue };
            if is_kernel(kernel) {
                self.block = type_name(&item.self_ty);
                self.visit_block(&kernel.block);
                self.block.clear();
            }
        }
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        if let Some((_, guard)) = &arm.guard {
            self.refuse(guard, "the Verilog would lack this guard; put an `if` in the arm");
        }
        if matches!(&arm.pat, Pat::Ident(name) if name.subpat.is_some()) {
            self.refuse(&arm.pat, "the Verilog would lack the pattern after `@`");
        }
        visit::visit_arm(self, arm);
    }

    fn visit_expr_for_loop(&mut self, repeat: &ExprForLoop) {
        if let Expr::Range(range) = &*repeat.expr
            && matches!(range.limits, RangeLimits::Closed(_))
        {
            self.refuse(range, "the Verilog would lack the last turn of `..=`; use `..`");
        }
        Bounds(self).visit_expr(&repeat.expr);
        visit::visit_expr_for_loop(self, repeat);
    }

    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        if attribute.path().is_ident("cfg") || attribute.path().is_ident("cfg_attr") {
            self.refuse(attribute, "the Verilog would ignore this `cfg`; test a `Const`");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::audit;

    fn complaints(kernel: &str) -> Vec<String> {
        audit(&format!(
            "declare! {{ struct Odd() {{ count: Signal<In>, taps: Const<usize>, }} }}
             impl Logic for Odd {{ #[hdl_gen] fn update(&mut self) {{
                 {kernel}
             }} }}
             fn plain(x: u8) {{ for _ in 0..=x.val() {{ match x {{ 1 if true => {{}} }} }} }}"
        ))
    }

    #[test]
    fn what_the_syntax_tree_would_lose_is_refused_with_its_line_and_block() {
        for (kernel, cause) in [
            ("match self.count.val() { 1 if self.on.val() => {} _ => {} }", "guard"),
            ("match self.count.val() { ONE @ 2 => {} _ => {} }", "`@`"),
            ("for tap in 0..=3 {}", "`..=`"),
            ("for tap in 0..self.count.val() {}", "a signal"),
            ("if true { for tap in (self.child.taps.val() + 1)..9 {} }", "a signal"),
            ("#[cfg(test)] if true {}", "`cfg`"),
        ] {
            let found = complaints(kernel);
            assert!(found.len() == 1 && found[0].starts_with("3: Odd: "), "{kernel}: {found:?}");
            assert!(found[0].contains(cause), "{found:?}");
        }
    }

    #[test]
    fn constant_bounds_and_plain_arms_pass() {
        let kernel =
            "for tap in self.taps.val()..self.list.len() { match 1 { ONE => {} _ => {} } }";
        assert_eq!(complaints(kernel), [""; 0]);
    }
}
