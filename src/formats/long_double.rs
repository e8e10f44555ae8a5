//! NumPy's `longdouble`, whose header is the same for x86's 80 bits and for IEEE binary128.

use crate::{Error, Result};

const BIAS: i32 = 16383;
const ALL_ONES: i32 = 0x7FFF;
const LEADING_ONE: u64 = 1 << 63;

/// Decodes 16-byte words in the one format that explains all of them.
pub fn decode(words: Vec<u128>) -> Result<Vec<f64>> {
    let all = |test: fn(u128) -> bool| words.iter().all(|&word| test(word));
    let as_x87 = all(|word| match ((word >> 64) as i32 & ALL_ONES, word as u64) {
        (0, significand) => significand == 0,
        (_, significand) => significand >= LEADING_ONE,
    });
    // x86 pads with whatever was in memory, which seldom spells an ordinary number every time.
    let as_binary128 = all(|word| word << 1 == 0 || is_ordinary(word >> 112));
    let value = match (as_x87, as_binary128) {
        (true, false) => x87,
        (false, true) => binary128,
        // Short fractions leave the low 80 bits of binary128 empty.
        (true, true) if all(|word| word << 48 == 0) => binary128,
        (true, true) if !all(|word| word << 49 == 0 || is_ordinary(word >> 64)) => binary128,
        _ => {
            let fault = "the array's longdouble cannot be told to be x86's or IEEE binary128; \
                         save it with astype(float)";
            return Err(Error::Input(fault.into()));
        }
    };
    Ok(words.into_iter().map(value).collect())
}

/// Whether the exponent in the low bits is that of a cost, of the largest number, or of infinity.
fn is_ordinary(bits: u128) -> bool {
    let exponent = bits as i32 & ALL_ONES;
    (BIAS - 512..=BIAS + f64::MAX_EXP).contains(&exponent) || exponent >= ALL_ONES - 1
}

/// A sign, 15 bits of exponent, and 64 of significand with its leading one.
pub fn x87(bits: u128) -> f64 {
    let magnitude = match ((bits >> 64) as i32 & ALL_ONES, bits as u64) {
        (0, 0) => 0.0,
        (ALL_ONES, LEADING_ONE) => f64::INFINITY,
        (ALL_ONES, _) | (_, ..LEADING_ONE) => f64::NAN,
        (exponent, significand) => libm::scalbn(significand as f64, exponent - BIAS - 63),
    };
    if bits >> 79 & 1 == 1 { -magnitude } else { magnitude }
}

/// A sign, 15 bits of exponent, and 112 of significand without its leading one.
fn binary128(bits: u128) -> f64 {
    const HIDDEN_ONE: u128 = 1 << 112;
    let magnitude = match ((bits >> 112) as i32 & ALL_ONES, bits % HIDDEN_ONE) {
        (0, _) => 0.0,
        (ALL_ONES, 0) => f64::INFINITY,
        (ALL_ONES, _) => f64::NAN,
        (exponent, fraction) => libm::scalbn((HIDDEN_ONE + fraction) as f64, exponent - BIAS - 112),
    };
    if bits >> 127 == 1 { -magnitude } else { magnitude }
}
