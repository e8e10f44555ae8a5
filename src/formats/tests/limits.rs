//! Sizes past the limit, in every layout.

use std::io::Read;

use super::*;

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn an_oversized_problem_is_refused_from_its_first_megabyte() {
    let many = |part: fn(usize) -> String| repeated(10_050, part);
    let texts = [
        ("7,".repeat(10_000) + "7\n").repeat(3),
        "DIMENSION: 10001\n".into(),
        "10001\n1 2 3\n".into(),
        "10001\n1.5 2\n".into(),
        "2 10001\n1 2 3 4\n".into(),
        "1 2\n".repeat(10_001),
        "%%MatrixMarket matrix coordinate real general\n10001 2 1\n".into(),
        "%%MatrixMarket matrix array real general\n2 10001\n".into(),
        "p asn 20001 1\n".into(),
        "int cost[20000][20000] = {1, 2,\n".into(),
        format!("p asn 20000 1\n{}", many(|at| format!("n {}\n", at + 1))),
        format!("worker,task,cost\n{}", many(|at| format!("w{at},t{},5\n", at % 7))),
        format!("worker,task,cost\n{}", many(|at| format!("{},{at},5\n", at % 7))),
        format!("name,lat,lon\n{}", many(|at| format!("p{at},1.5,2.5\n"))),
        format!("km{}\nc0,0\nc1,5,0\n", many(|at| format!(",c{at}"))),
        format!("[[{}", "7, ".repeat(10_050)),
        format!("[{}", many(|at| format!("[{at}.5, 2.5, 3.5],"))),
        format!("{{\"durations\": [[{}", "7, ".repeat(10_050)),
        format!("[{}", many(|at| format!("{{\"worker\": {at}, \"task\": 1, \"cost\": 2}},"))),
    ];
    let huge_array = arrays::npy("<f8", false, "20000, 20000", &[]);
    for start in texts.iter().map(String::as_bytes).chain([&huge_array[..]]) {
        let mut endless = start.chain(std::io::repeat(b'\n').take(1 << 22));
        let source = Source::new(&mut endless).unwrap();
        let outcome =
            crate::formats::read::parse(source, Path::new("-"), &plain(), &mut Vec::new());
        let (fault, shown) = (outcome.unwrap_err().to_string(), String::from_utf8_lossy(start));
        assert!(fault.contains("10000"), "{shown:.60}: {fault}");
        assert!(endless.get_ref().1.limit() >= 3 << 20, "{shown:.60}");
    }
}

#[test]
fn a_short_file_cannot_ask_for_a_large_matrix() {
    assert_refused("2000000000\n1 1 5\n2 2 6\n", &plain(), &["10000"]);
    let legs = repeated(5_001, |at| format!("a{at},b{at},5\n"));
    assert_refused(format!("from,to,km\n{legs}"), &as_tour(), &["cities", "10000"]);
    let rows = repeated(10_000, |at| format!("\"w{at}\": {{\"a\": 1}},"));
    assert_refused(format!("{{{rows}\"last\": {{\"a\": 1}}}}"), &plain(), &["rows", "10000"]);
}

#[test]
fn a_list_may_be_longer_than_a_matrix() {
    let pairs = repeated(160 * 160, |at| format!("{} {} {}\n", at / 160, at % 160, at % 997));
    let expected =
        Array2::from_shape_fn((160, 160), |(row, column)| ((160 * row + column) % 997) as f64);
    assert_eq!(assignment(pairs, &plain()).costs, expected);
}
