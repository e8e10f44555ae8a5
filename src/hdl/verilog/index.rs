//! The arithmetic between square brackets, which `#[hdl_gen]` records only as text.

use super::Checked;

type Operation = fn(usize, usize) -> Option<usize>;

/// Rust's operators, from the loosest to the tightest. None may go below zero, as in Rust.
const LEVELS: [&[(&str, Operation)]; 4] = [
    &[("&", |left, right| Some(left & right))],
    &[
        ("<<", |left, right| left.checked_mul(1usize.checked_shl(right.try_into().ok()?)?)),
        (">>", |left, right| left.checked_shr(right.try_into().ok()?)),
    ],
    &[("+", usize::checked_add), ("-", usize::checked_sub)],
    &[("*", usize::checked_mul), ("/", usize::checked_div), ("%", usize::checked_rem)],
];

/// The places in `text` that are outside all brackets, counting the outermost brackets themselves.
pub fn outer_places(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    text.char_indices().filter_map(move |(place, letter)| {
        depth -= i32::from(")]".contains(letter));
        let outer = depth == 0;
        depth += i32::from("([".contains(letter));
        outer.then_some(place)
    })
}

/// A Rust integer literal without a suffix.
pub fn integer(text: &str) -> Option<i64> {
    let digits = text.starts_with(|first: char| first.is_ascii_digit()).then_some(text)?;
    let digits = digits.replace('_', "");
    let radix = [("0x", 16), ("0o", 8), ("0b", 2), ("", 10)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((digits.strip_prefix(prefix)?, radix)));
    radix.and_then(|(digits, radix)| i64::from_str_radix(digits, radix).ok())
}

/// The value of `text`, which has no spaces. `named` gives that of a loop index or a constant.
pub fn evaluate(text: &str, named: &dyn Fn(&str) -> Checked<usize>) -> Checked<usize> {
    for level in LEVELS {
        // The last operator of the loosest level is the last to be applied.
        let splits = outer_places(text).filter_map(|place| {
            level.iter().find_map(|&(symbol, operation)| {
                Some((&text[..place], operation, text[place..].strip_prefix(symbol)?))
            })
        });
        if let Some((left, operation, right)) = splits.last() {
            let value = operation(evaluate(left, named)?, evaluate(right, named)?);
            return value.ok_or_else(|| format!("the index `{text}` is no `usize`"));
        }
    }
    match text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(inner) => evaluate(inner, named),
        None => integer(text).map_or_else(|| named(text), |number| Ok(number as usize)),
    }
}

#[cfg(test)]
mod tests {
    use super::evaluate;

    #[test]
    #[expect(clippy::precedence, reason = "precedence is what is tested")]
    fn an_index_has_the_value_that_rust_gives_it() {
        let (row, turn) = (7usize, 3usize);
        let named = |name: &str| Ok(if name == "row" { row } else { turn });
        macro_rules! same {
            ($($index:expr),*) => {$(
                let text = stringify!($index).replace(' ', "");
                assert_eq!(evaluate(&text, &named), Ok($index), "{text}");
            )*};
        }
        same!(row - turn - 1, row - (turn - 1), 2 * (row + 1) - turn, row / 2 * 2, row * 2 % turn);
        same!(row + 1 >> 1 & 0x6, 1 << turn - 1, 1_0 + 0b11, (row - 1) * (turn + 1));
        for text in ["turn-row+9", "row/0", "1<<64"] {
            assert!(evaluate(text, &named).is_err(), "{text}");
        }
    }
}
