//! `.npy` arrays and OR-Library files.

use ndarray::array;

use super::*;
use crate::formats::{EmptyCells, Format};

pub fn npy(element: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header =
        format!("{{'descr': '{element}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

#[test]
fn every_numeric_type_reads_in_both_byte_orders() {
    let extended = (0xC000_u128 << 64 | 0xA000 << 48).to_le_bytes();
    let cases: [(&str, &[u8], f64); 14] = [
        ("b1", &[1], 1.0),
        ("u1", &[200], 200.0),
        ("i1", &[200], -56.0),
        ("u2", &40_000_u16.to_le_bytes(), 4e4),
        ("i2", &(-300_i16).to_le_bytes(), -300.0),
        ("u4", &3_000_000_000_u32.to_le_bytes(), 3e9),
        ("i4", &(-70_000_i32).to_le_bytes(), -7e4),
        ("u8", &10_u64.pow(19).to_le_bytes(), 1e19),
        ("i8", &(-5_000_000_000_i64).to_le_bytes(), -5e9),
        ("f2", &[0x00, 0xC1], -2.5),
        ("f4", &0.375_f32.to_le_bytes(), 0.375),
        ("f8", &f64::INFINITY.to_le_bytes(), f64::INFINITY),
        ("f12", &extended[..12], -2.5),
        ("f16", &extended, -2.5),
    ];
    for (element, little, value) in cases {
        let big: Vec<u8> = little.iter().rev().copied().collect();
        for (order, data) in [('<', little), ('>', &big)] {
            let file = npy(&format!("{order}{element}"), false, "1, 1", data);
            assert_eq!(assignment(file, &plain()).costs, array![[value]], "{order}{element}");
        }
    }
}

#[test]
fn both_orders_come_out_row_major() {
    for (fortran, data) in [(false, [1, 2, 3, 4, 5, 6]), (true, [1, 4, 2, 5, 3, 6])] {
        let costs = assignment(npy("|u1", fortran, "2L, 3L", &data), &plain()).costs;
        assert_eq!(costs.dim(), (2, 3));
        assert_eq!(costs.as_slice(), Some(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0][..]));
    }
}

#[test]
fn faulty_arrays_are_refused_by_cause() {
    let nan = npy("<f4", false, "1, 1", &f32::NAN.to_le_bytes());
    assert_refused(&nan, &plain(), &["[0, 0]", "NaN", "--empty-cells"]);
    let forbidden = ReadOptions { empty_cells: Some(EmptyCells::Forbidden), ..plain() };
    assert_eq!(assignment(&nan, &forbidden).costs, array![[f64::INFINITY]]);
    assert_refused(npy("<f8", false, "10000, 10000", &[0; 8]), &plain(), &["promises", "holds 1"]);
    assert_refused(npy("|u1", false, "1, 1", &[0; 2]), &plain(), &["goes on"]);
    assert_refused(npy("|u1", false, "2,", &[0; 2]), &plain(), &["2 dimensions, not 1"]);
    assert_refused(npy("<c16", false, "1, 1", &[0; 16]), &plain(), &["<c16"]);
    assert_refused(npy("|O", false, "1, 1", &[]), &plain(), &["|O"]);
    assert_refused(npy("|u1", false, &"(".repeat(5000), &[]), &plain(), &["records"]);
    assert_refused(b"PK\x03\x04", &plain(), &[".xlsx", "CSV"]);
}

#[test]
fn or_library_rows_wrap_anywhere() {
    for text in
        [" 2 \n 1 2 3\n 4", "Two jobs\n\n2\n1 2\n3 4\n", "2\n1\n2\n3\n4\n", "2\n1,0 2\n3 4\n"]
    {
        assert_eq!(assignment(text, &plain()).costs, array![[1.0, 2.0], [3.0, 4.0]]);
    }
    assert_warns("2\n1\n2\n3\n4\n", "--input-format matrix");
    let matrix = ReadOptions { format: Some(Format::Matrix), ..plain() };
    assert_eq!(assignment("2\n1\n2\n3\n4\n", &matrix).costs.dim(), (5, 1));
    assert_refused("9999\n1 2 3\n", &plain(), &["line 1", "promises 99980001", "holds 3"]);
    assert_refused("2\n1 2 3 4 5\n", &plain(), &["holds 5"]);
    assert_refused("2\n1 2\n3 nan\n", &plain(), &["line 3", "nan"]);
}

#[test]
fn a_long_double_is_told_from_its_twin_or_refused() {
    let read = |words: [u128; 2]| {
        let file = npy("<f16", false, "1, 2", &words.map(u128::to_le_bytes).concat());
        load(file, &plain()).map(|(problem, _)| numbers(&problem).row(0).to_vec())
    };
    let (third, expected) = (u128::MAX / 3, Ok(vec![-2.5, 1.0 / 3.0]));
    let binary128 = [0xC000_4000 << 96, 0x3FFD << 112 | third >> 16];
    let x87 = [0xC000_A000 << 48, 0x3FFD << 64 | (third << 1) >> 64];
    assert_eq!(read(binary128), expected);
    assert_eq!(read(x87), expected);
    assert_eq!(read(x87.map(|word| word | 0x7F3A_91C4 << 80)), expected);
    assert_eq!(read([0, 0x4000_4000 << 96]), Ok(vec![0.0, 2.5]));
    let both = x87.map(|word| word | 0x4000 << 112);
    assert!(read(both).unwrap_err().to_string().contains("astype(float)"));
}
