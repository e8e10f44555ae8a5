//! Lists, charts, points and pasted matrices, as people and programs write them.

use ndarray::array;

use super::*;
use crate::formats::EmptyCells;

#[test]
fn a_list_gives_its_pairs_and_forbids_the_rest() {
    for text in [
        "worker,task,cost\nAda,cut,5\nAda,sew,3\nBen,cut,4\n",
        "Ada\tcut\t5\nAda\tsew\t3\nBen\tcut\t4\nAda\tsew\t3\n",
        "HOURS;JOB;EMPLOYEE\n5,0;cut;Ada\n4;cut;Ben\n3;sew;Ada\n",
        ",worker,task,cost,note\n0,Ada,cut,5,ok\n1,Ada,sew,3,ok\n2,Ben,cut,4,new\n",
        "worker_id,worker,task_id,task,cost\n7,Ada,1,cut,5\n7,Ada,2,sew,3\n8,Ben,1,cut,4\n",
        "person,item,date,bid\nAda,cut,2024-03-02,5\nAda,sew,2024-03-03,3\nBen,cut,2024-03-03,4\n",
        "| who | what | pay |\n|---|---|---|\n| Ada | cut | 5 |\n| Ada | sew | 3 |\n| Ben | cut | 4 |\n\
         3 rows in set (0.00 sec)\n",
        "[('Ada', 'cut', 5), ('Ada', 'sew', 3), ('Ben', 'cut', 4)]",
        r#"{"Ada": {"cut": 5, "sew": 3}, "Ben": {"cut": 4}}"#,
        "// hours\n{\"Ada\": {\"cut\": 5, \"sew\": 3}, \"Ben\": {\"cut\": 4}}\n// end\n",
    ] {
        let problem = assignment(text, &plain());
        assert_eq!(problem.costs, array![[5.0, 3.0], [4.0, INF]], "{text:?}");
        assert_eq!(
            [names(&problem.row_labels), names(&problem.column_labels)],
            ["Ada/Ben", "cut/sew"]
        );
    }
}

#[test]
fn a_first_pair_without_its_cost_is_no_header() {
    let forbidding = ReadOptions { empty_cells: Some(EmptyCells::Forbidden), ..plain() };
    for (text, costs) in [
        (
            r#"[{"a":"Ada","b":"cut","c":null},{"a":"Ada","b":"sew","c":3},{"a":"Ben","b":"cut","c":4}]"#,
            array![[INF, 3.0], [4.0, INF]],
        ),
        ("worker,task,cost\nAda,cut,\nBen,sew,3\n", array![[INF, INF], [INF, 3.0]]),
    ] {
        assert_refused(text, &plain(), &["--empty-cells"]);
        assert_eq!(assignment(text, &forbidding).costs, costs, "{text}");
    }
}

#[test]
fn numbers_under_the_headings_of_a_list_stay_names() {
    for (first, second) in [("1", "2"), ("007", "010"), ("-1", "-2"), ("1.1", "1.2")] {
        let text = format!("worker,task,cost\n{first},1,5\n{first},2,3\n{second},1,4\n");
        let problem = assignment(text, &plain());
        assert_eq!(problem.costs, array![[5.0, 3.0], [4.0, INF]]);
        assert_eq!(names(&problem.row_labels), format!("{first}/{second}"));
    }
}

#[test]
fn a_leg_holds_both_ways_unless_the_way_back_is_given() {
    let problem = tour("from,to,km\nA,B,5\nB,C,3\nC,D,4\nD,A,2\nB,A,6\n", &as_tour());
    let expected = array![
        [0.0, 5.0, INF, 2.0],
        [6.0, 0.0, 3.0, INF],
        [INF, 3.0, 0.0, 4.0],
        [2.0, INF, 4.0, 0.0]
    ];
    assert_eq!(problem.distances, expected);
    assert_eq!(tour("from,to,km\n1,2,5\n1,3,3\n1,4,4\n", &as_tour()).cities(), 4);
}

#[test]
fn a_faulty_list_is_never_solved_as_a_matrix() {
    for (rows, words) in [
        ("1,2,5\n2,1,4\n1,2,6\n", ["line 4", "on line 2"]),
        ("1,1,5 min\n1,2,3 min\n2,1,4 min\n", ["line 2", "not a number"]),
        ("Ada,cut,#DIV/0!\nAda,sew,3\nBen,cut,4\n", ["line 2", "not a number"]),
        ("1,1,5\n,2,3\n2,1,4\n", ["line 3", "one is empty"]),
        ("Ada,cut,5\nAda,Total,5\nBen,cut,4\n", ["line 3", "total"]),
        ("Ada,cut,5\nAda,sew,\nBen,cut,4\n", ["line 3", "--empty-cells"]),
    ] {
        assert_refused(format!("worker,task,cost\n{rows}"), &plain(), &words);
    }
    assert_refused("from,to\n1,2\n2,3\n3,1\n1,3\n", &as_tour(), &["column of costs"]);
    assert_refused(r#"{"0": {"worker": 1, "task": 1, "cost": 5}}"#, &plain(), &["records"]);
    for twin in ["zoé b", "Zoe\u{301} B", "Zoé\u{a0}B", "Zoé B.", "Ｚoé B"] {
        assert_warns(&format!("worker,task,cost\nZoé B,cut,5\n{twin},sew,3\n"), "two names");
    }
}

#[test]
fn every_form_of_a_chart_gives_the_same_distances() {
    let expected = array![[0, 3, 4, 7], [3, 0, 5, 8], [4, 5, 0, 9], [7, 8, 9, 0]].mapv(f64::from);
    for (text, labels) in [
        (",A,B,C,D\nA,0,,,\nB,3,0,,\nC,4,5,0,\nD,7,8,9,0\n", "A/B/C/D"),
        (",A,B,C,D\nA,0,3,4,7\nB,0,0,5,8\nC,0,0,0,9\nD,0,0,0,0\n", "A/B/C/D"),
        (",A,B,C\nB,3\nC,4,5\nD,7,8,9\n", "A/B/C/D"),
        ("A\n3 B\n4 5 C\n7 8 9 D\n", "A/B/C/D"),
        ("4\nA\nB 3\nC 4 5\nD 7 8 9\n", "A/B/C/D"),
        ("Stop 1\t3\t4\t7\nStop 2\t5\t8\nStop 3\t9\nStop 4\n", "Stop 1/Stop 2/Stop 3/Stop 4"),
        ("x\n3;x\n4;5;x\n7;8;9;x\n", ""),
        ("3 4 7\n5 8\n9\n", ""),
        ("[[0], [3, 0], [4, 5, 0], [7, 8, 9, 0]]", ""),
    ] {
        for flags in ["--problem tsp", "--problem tsp --empty-cells zero", "--input-format chart"] {
            let problem = tour(text, &with(flags));
            assert_eq!(problem.distances, expected, "{text:?} {flags}");
            assert_eq!(names(&problem.labels), labels, "{text:?}");
        }
    }
}

#[test]
fn points_are_found_among_other_columns() {
    for text in [
        "4\n0 0\n3 4\n9 9\n7 1\n",
        "4\n1 0 0\n2 3 4\n3 9 9\n4 7 1\n",
        "# x (m), y (m)\n0,0\n3,4\n9,9\n",
        "CUST NO. XCOORD. YCOORD. DEMAND\n0 0 0 0\n1 3 4 10\n2 9 9 30\n3 7 1 10\n",
        "Ref,Rot,PosY,PosX\nC1,90,0,0\nC2,0,4,3\nR1,0,9,9\n",
        "load;UTM_N;UTM_E\n7;0;0\n8;4;3\n9;9;9\n",
        r#"[{"x": 0, "y": 0}, {"y": 4, "x": 3}, {"x": 9, "y": 9}]"#,
    ] {
        let (problem, warnings) = load(text, &as_tour()).unwrap();
        assert_eq!((numbers(&problem)[[0, 1]], &*warnings), (5.0, ""), "{text:?}");
    }
}

#[test]
fn degrees_that_are_split_over_columns_are_refused() {
    for text in [
        "lat_deg,lat_min,lon_deg,lon_min\n48,51,2,21\n51,30,0,7\n40,25,3,42\n",
        "lat,ns,lon,ew\n48.5,N,2.5,E\n33.5,S,70.5,W\n40.5,N,3.5,W\n",
    ] {
        assert_refused(text, &as_tour(), &["decimal degrees"]);
    }
    assert_refused(
        r#"{"type": "MultiPoint", "coordinates": [[2, 48], [3, 49]]}"#,
        &as_tour(),
        &["GeoJSON"],
    );
}

#[test]
fn a_matrix_is_found_in_code_and_under_numbered_edges() {
    for text in [
        "import numpy as np\nC = np.array([[5, 6, 7],  # Ann\n  [8, np.inf, 4]], dtype=float)\n",
        "array([[ 5.,  6.,  7.],\n       [ 8., inf,  4.]])",
        "[5, 6, 7]\n[8, float('inf'), 4]\n",
        "C = [5 6 ...\n 7; 8 Inf 4]; % costs",
        "float c[2][3] = {5.f, 6.f, 7.f, /* Bo */ 8.f, INFINITY, 4.f};",
        r#"{"code": "Ok", "durations": [[5, 6, 7], [8, null, 4]]}"#,
        r#"[{"11": 5, "12": 6, "15": 7}, {"11": 8, "12": "inf", "15": 4}]"#,
        r#"{"columns": [11, 12, 15], "index": [7, 9], "data": [[5, 6, 7], [8, "inf", 4]]}"#,
        "\"2\",\"3\"\n\"5\",\"6\",\"7\"\n\"8\",\"inf\",\"4\"\n",
        "task 11 12 15\nworker\n101 5 6 7\n102 8 inf 4\n",
        ",cost,cost,cost\ntask,11,12,15\nworker,,,\n101,5,6,7\n102,8,inf,4\n",
        "-,1,2,3\nAnn,5,6,7\nBo,8,inf,4\n",
        "a,b,c,\n5,6,7,Ann\n8,inf,4,Bo\n",
        "worker,11,12,15\n,5,6,7\n,8,inf,4\n",
        "```json\n{\"costs\": [[5, 6, 7], [8, \"inf\", 4]]}\n```\n",
        "Van 1 5 6 7\nVan 2 8 inf 4\n",
    ] {
        assert_eq!(
            assignment(text, &plain()).costs,
            array![[5.0, 6.0, 7.0], [8.0, INF, 4.0]],
            "{text:?}"
        );
    }
}

#[test]
fn code_that_changes_or_hides_the_numbers_is_refused() {
    for (text, word) in [
        ("[[1, 2], [3, 4]] * 2", "may change"),
        ("[1 2; 3 4]'", "may change"),
        ("[[1 2 ... 9]\n [3 4 ... 8]]", "leaves numbers out"),
        ("[[1/2, 2], [3, 4]]", "not a number"),
        ("[[1, 2], [3]]", "equally long"),
        ("[[[1, 2], [3, 4]]]", "two dimensions"),
        ("a = [[1, 2], [3, 4]]\nb = [[5, 6], [7, 8]]\n", "second matrix"),
        ("int c[2][3] = {{1, 2}, {3, 4}};", "declared"),
        ("A =\n 1.0e+03 *\n 1.2 3.4\n 5.6 7.8\n", "scaled"),
        (r#"{"code": "NoTable", "message": "none"}"#, "NoTable"),
    ] {
        assert_refused(text, &plain(), &[word]);
    }
}

#[test]
fn totals_are_no_city() {
    for text in [
        "name,x,y\nA,1,2\nB,3,4\nTotal,4,6\n",
        ",A,B,C\nA,0,,\nB,3,0,\nC,4,5,0\nTotal,7,5,0\n",
        ",A,B,All\nA,0,5,5\nB,5,0,5\nAll,5,5,10\n",
    ] {
        assert_refused(text, &as_tour(), &["totals"]);
    }
}
