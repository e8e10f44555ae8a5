//! LUTs and flip-flops as a linear function of a design's terms.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::terms::Term;
use crate::flow::board::Family;

/// The LUTs and flip-flops of each term, by the names of the family and the term.
#[derive(Debug, Clone, Default, PartialEq, serde::Deserialize)]
pub struct Weights(BTreeMap<String, BTreeMap<String, [f64; 2]>>);

/// The weights that the estimate uses.
pub static FITTED: LazyLock<Weights> = LazyLock::new(|| {
    toml::from_str(include_str!("weights.toml")).expect("weights.toml is well formed")
});

impl Weights {
    /// Those of one term, if it has been fitted.
    pub fn of(&self, term: &Term, family: Family) -> Option<[f64; 2]> {
        self.0.get(&format!("{family:?}"))?.get(term.name).copied()
    }

    /// The LUTs and the flip-flops of a design that has `terms`.
    pub fn logic(&self, terms: &[Term], family: Family) -> [usize; 2] {
        // Gowin's tables, carries and RAMs are like the ECP5's.
        let kin = if family == Family::Gowin { Family::Ecp5 } else { family };
        let each = |term| self.of(term, family).or(self.of(term, kin)).unwrap_or(term.prior);
        let total = |kind: usize| -> f64 {
            terms.iter().map(|term| term.count as f64 * each(term)[kind]).sum()
        };
        [total(0) as usize, total(1) as usize]
    }

    /// Keeps three digits, which is more than a fit can tell.
    pub fn set(&mut self, name: &str, family: Family, logic: [f64; 2]) {
        let rounded = |weight: f64| format!("{weight:.2e}").parse().unwrap_or(weight);
        self.0.entry(format!("{family:?}")).or_default().insert(name.into(), logic.map(rounded));
    }

    pub fn forget(&mut self, family: Family) {
        self.0.remove(&format!("{family:?}"));
    }

    /// The text of `weights.toml`.
    pub fn to_toml(&self) -> String {
        let mut text = String::from(
            "# The LUTs and flip-flops of each term in terms.rs.\n\
             # `cargo bench --bench fit` writes this file; see docs/boards.md.\n",
        );
        for (family, terms) in &self.0 {
            text += &format!("\n[{family}]\n");
            text.extend(terms.iter().map(|(name, logic)| format!("{name} = {logic:?}\n")));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::board::Board;
    use crate::flow::config::Choices;
    use crate::flow::synth::Design;

    #[test]
    fn each_stored_weight_belongs_to_one_term() {
        let choices = Choices { board: Some(Board::Icebreaker), ..Choices::default() };
        let terms = Design::new(&choices.resolve(None).unwrap()).unwrap().terms();
        assert!(!FITTED.0.is_empty());
        for name in FITTED.0.values().flat_map(BTreeMap::keys) {
            assert_eq!(terms.iter().filter(|term| term.name == name).count(), 1, "{name}");
        }
    }

    #[test]
    fn written_weights_are_read_back_and_a_new_term_counts_with_its_prior() {
        let mut weights = Weights::default();
        weights.set("fitted", Family::Ecp5, [1234.5, 0.5]);
        let read: Weights = toml::from_str(&weights.to_toml()).unwrap();
        let terms = ["fitted", "new"].map(|name| Term { name, count: 2, prior: [3.0, 10.0] });
        assert_eq!(read.logic(&terms, Family::Ecp5), [2 * 1230 + 6, 1 + 20]);
    }
}
