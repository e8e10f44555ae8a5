//! Fills the `@KEY@` places of the texts in `sim/` and `constraints/`.

/// `text` with every `@key@` replaced. Values are identifiers, numbers or generated code.
pub fn fill(text: &str, values: &[(&str, &dyn std::fmt::Display)]) -> String {
    values.iter().fold(text.into(), |text, (key, value)| {
        text.replace(&format!("@{key}@"), &value.to_string())
    })
}
