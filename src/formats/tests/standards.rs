//! Matrix Market, DIMACS and OR-Library's sparse form.

use ndarray::array;

use super::*;

fn market(kind: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n% a remark\n{body}")
}

#[test]
fn matrix_market_mirrors_as_its_banner_says() {
    for (kind, body, costs) in [
        ("array real general", "2 2\n1\n2\n3\n4\n", [[1.0, 3.0], [2.0, 4.0]]),
        ("array integer symmetric", "2 2\n1\n2\n4\n", [[1.0, 2.0], [2.0, 4.0]]),
        ("array real skew-symmetric", "2 2\n2\n", [[0.0, -2.0], [2.0, 0.0]]),
        ("coordinate real general", "2 2 2\n2 1 0\n1 2 3.5\n", [[INF, 3.5], [0.0, INF]]),
        ("COORDINATE Real Symmetric", "2 2 2\n1 1 1\n2 1 2\n", [[1.0, 2.0], [2.0, INF]]),
    ] {
        assert_eq!(assignment(market(kind, body), &plain()).costs, ndarray::arr2(&costs), "{kind}");
    }
}

#[test]
fn faulty_matrix_market_is_refused_by_cause() {
    for (kind, body, word) in [
        ("coordinate pattern general", "2 2 1\n1 1\n", "pattern"),
        ("coordinate complex general", "2 2 1\n1 1 1 1\n", "complex"),
        ("coordinate real general", "2 2 2\n1 1 1\n", "promises 2"),
        ("coordinate real general", "2 2 1\n0 1 1\n", "from 1 to 2"),
        ("coordinate real symmetric", "2 2 2\n1 2 1\n2 1 3\n", "another cost"),
        ("array real symmetric", "2 3\n1\n", "square"),
    ] {
        assert_refused(market(kind, body), &plain(), &[word]);
    }
}

#[test]
fn dimacs_sources_are_the_rows_wherever_they_stand() {
    let file = "c crew\np asn 4 3\nn 2\nn 4\na 2 1 5\na 2 3 3\na 4 1 4\n";
    let problem = assignment(file, &plain());
    assert_eq!(problem.costs, array![[5.0, 3.0], [4.0, INF]]);
    assert_eq!([names(&problem.row_labels), names(&problem.column_labels)], ["2/4", "1/3"]);
    assert_refused(file.replace("asn", "min"), &plain(), &["only asn"]);
    assert_refused(file.replace("4 3", "4 4"), &plain(), &["promises 4"]);
    assert_refused(file.replace("a 4 1", "a 1 4"), &plain(), &["line 7", "source"]);
    assert_refused(file, &as_tour(), &["no tour"]);
}

#[test]
fn a_line_of_sizes_may_head_a_sparse_list() {
    for sizes in ["2", "2 2", "2 3"] {
        let problem = assignment(format!("{sizes}\n1 1 5\n1 2 3\n2 1 4\n"), &plain());
        assert_eq!(problem.costs, array![[5.0, 3.0], [4.0, INF]], "{sizes}");
    }
    assert_eq!(assignment("2 2 3\n1 1 5\n1 2 3\n2 2 4\n", &plain()).costs.dim(), (2, 2));
    // These sizes could as well be the pair that the others lack.
    assert_refused("2 2 3\n1 1 5\n1 2 3\n2 1 4\n", &plain(), &["--input-format sparse"]);
}
