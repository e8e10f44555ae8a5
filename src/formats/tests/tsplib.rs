//! TSPLIB's distance rules, layouts and faults.

use ndarray::array;

use super::*;
use crate::formats::tsplib::parse_tour;
use crate::problem::Distance;

fn two_cities(rule: &str, place: &str) -> String {
    let origin = if rule.ends_with("3D") { "0 0 0" } else { "0 0" };
    format!("DIMENSION: 2\nEDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n1 {origin}\n2 {place}\n")
}

#[test]
fn each_rule_rounds_as_tsplib_says() {
    for (rule, place, distance) in [
        ("EUC_2D", "1.5 2", 3.0),
        ("EUC_3D", "2 3 -6.4", 7.0),
        ("MAN_2D", "1.3 -2.3", 4.0),
        ("MAN_3D", "1 2 -3", 6.0),
        ("MAX_2D", "1 -2.5", 3.0),
        ("MAX_3D", "1 2 -7", 7.0),
        ("CEIL_2D", "3 4", 5.0),
        ("CEIL_2D", "3 4.01", 6.0),
        ("ATT", "10 0", 4.0),
        ("ATT", "9 3", 3.0),
        ("GEO", "0 -0.59", 110.0),
        ("GEOM", "0 -0.5", 55_662.0),
        ("EXACT_2D", "1 1", 1414.0),
    ] {
        assert_eq!(tour(&two_cities(rule, place), &plain()).distances[[1, 0]], distance, "{rule}");
    }
    let euclidean = ReadOptions { distance: Some(Distance::Euclidean), ..plain() };
    let problem = tour(&two_cities("GEO", "1.5 2"), &euclidean);
    assert_eq!(problem.distances[[0, 1]], 2.5);
    assert_eq!(problem.coordinates.unwrap()[1], [2.0, 1.5]);
}

#[test]
fn all_nine_layouts_give_one_matrix() {
    for (layout, weights) in [
        ("FULL_MATRIX", "9 1 2 3 1 9 4 5 2 4 9 6 3 5 6 9"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ] {
        let text = format!(
            "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n\
             EDGE_WEIGHT_SECTION\n{weights}"
        );
        let expected = array![[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]];
        assert_eq!(tour(&text, &plain()).distances, expected.mapv(f64::from), "{layout}");
        assert_refused(text.replace("N: 4", "N: 9999"), &plain(), &["line 4", "DIMENSION 9999"]);
    }
}

pub const CLEAN: &str = "NAME : t\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\n\
    NODE_COORD_SECTION\n1 0 0\n2 30.5 0\n3 30 40\nFIXED_EDGES_SECTION\n1 3\n-1\nEOF\n";

#[test]
fn loose_spellings_give_the_clean_problem() {
    let clean = tour(CLEAN, &plain());
    assert_eq!((&*clean.name, &*clean.fixed_edges), ("t", &[(0, 2)][..]));
    for text in [
        CLEAN.to_lowercase(),
        CLEAN.replace(" : ", " "),
        CLEAN.replace(" : ", "="),
        CLEAN.replace('\n', " \r\n\r\n"),
        CLEAN.replace("SECTION", "SECTION :"),
        CLEAN.replace("30.5", "30,5"),
        CLEAN.replace("1 0 0\n2 30.5 0", "2 30.5 0\n1.0e0 0 0"),
        CLEAN.replace("1 0 0\n2 30.5 0\n3", "0 0 0\n1 30.5 0\n2").replace("1 3\n", "0 2\n"),
        format!("Three cities\n{CLEAN}anything"),
    ] {
        assert_eq!(tour(&text, &plain()), clean, "{text}");
    }
}

#[test]
fn faults_are_refused_by_name_and_line() {
    for (from, to, words) in [
        (": TSP", ": CVRP", ["line 2", "CVRP"]),
        ("EUC_2D", "XRAY1", ["line 4", "XRAY1"]),
        (": 3", ": 0", ["line 3", "1 to 10000"]),
        (": 3", ": 2", ["DIMENSION is 2", "3 nodes"]),
        ("DIMENSION : 3", "", ["no", "DIMENSION"]),
        ("EOF", "DIMENSION : 4", ["line 12", "line 3"]),
        ("EOF", "EDGE_DATA_SECTION", ["line 12", "EDGE_DATA_SECTION"]),
        ("3 30 40", "2 30 40", ["line 8", "twice"]),
        ("3 30 40", "4 30 40", ["line 8", "1 to 3"]),
        ("3 30 40", "3 30 40 50", ["line 8", "2 coordinates"]),
        ("3 30 40", "3 30 inf", ["line 8", "coordinate"]),
        ("1 3\n", "1 1\n", ["line 10", "different"]),
        ("FIXED_EDGES_SECTION", "FIXED EDGES", ["line 9", "keyword"]),
    ] {
        assert_refused(CLEAN.replace(from, to), &plain(), &words);
    }
    assert_refused(&gzipped(CLEAN.as_bytes())[..40], &plain(), &["cannot read"]);
}

#[test]
fn only_real_flattening_is_warned_of() {
    assert_warns(&two_cities("EUC_2D", "0.1 0.3"), "--distance euclidean");
    for place in ["1 0", "0 0", "7 7"] {
        assert_eq!(load(two_cities("EUC_2D", place), &plain()).unwrap().1, "");
    }
}

#[test]
fn a_tour_file_must_visit_every_city_once() {
    assert_eq!(
        parse_tour("TYPE: TOUR\nTOUR_SECTION\n1 3\n2\n-1\n3 2 1\n-1\n", 3),
        Ok(vec![0, 2, 1])
    );
    for stops in ["1 2", "1 2 2", "1 2 4"] {
        assert!(parse_tour(&format!("TOUR_SECTION\n{stops}\n-1"), 3).is_err());
    }
}
