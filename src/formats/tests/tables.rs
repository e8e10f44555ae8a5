//! Tables as people and spreadsheets write them.

use ndarray::array;

use super::*;
use crate::formats::{Decimal, EmptyCells, Format, Labels};

#[test]
fn every_spelling_gives_the_clean_matrix() {
    for text in [
        "1200.5,-2,7\n30,INF,0.25\n",
        "1200.5 , -2 , 7\r\n\r\n,,\r\n30, Infinity, .25\r\n\x1a",
        "1200.5,-2,7,\r30,+inf,2.5E-1,\r",
        ",1200.5,-2,7\n,30,inf,0.25",
        "1200,5;-2;7\n30;Inf;0,25\n",
        "sep=;\n1.200,5;−2;7\n30;∞;0,25\n",
        "1 200,5 €;-2 €;7 €\n30 €;inf;0,25 €\n",
        "\"1,200.5\",-$2,$7\n\"30\",inf,0.25\n",
        "\"1200,5\",-2,7\n30,inf,\"0,25\"\n",
        "1200,5\t-2\t7\n30\tinf\t0,25\n",
        "  1200,5   -2 7\n  30  inf\t0,25\n",
        "1200.5|-2|7\n30|inf|0.25\n",
        "# saved by numpy, \"v2\"\n1.2005e+03 -2 7\n30 inf 0.25\n# end\n",
        "Cost matrix\n1200.5 -2 7\n30 inf 0.25\n",
        "Costs for week 12\n1200.5 -2 7\n30 inf 0.25\n",
        "Costs,,\n,,\n1200.5,-2,7\n30,inf,0.25\n",
        "Costs; in euros\n1200.5,-2,7\n30,inf,0.25\n",
    ] {
        let problem = assignment(text, &plain());
        assert_eq!(problem.costs, array![[1200.5, -2.0, 7.0], [30.0, INF, 0.25]], "{text:?}");
        assert_eq!((problem.row_labels, problem.column_labels), (None, None), "{text:?}");
    }
}

#[test]
fn every_encoding_gives_the_same_labels() {
    let text = ",Café\nZoë,3\n";
    let marked = format!("\u{FEFF}{text}");
    let files: [Vec<u8>; 8] = [
        [",Café\nZo".as_bytes(), b"\xEB,3\n"].concat(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|mark| u32::from(mark).to_le_bytes()).collect(),
        text.chars().map(|mark| mark as u8).collect(),
        gzipped(marked.as_bytes()),
    ];
    let clean = assignment(text, &plain());
    assert_eq!(names(&clean.row_labels), "Zoë");
    for file in files {
        assert_eq!(assignment(file, &plain()), clean);
    }
    let polish = ReadOptions { encoding: Some("windows-1250".into()), ..plain() };
    assert_eq!(names(&assignment(b"\xA3\xF3d\x9F,3", &polish).row_labels), "Łódź");
    assert!(load(b"\xA3\xF3d\x9F,3", &plain()).unwrap().1.contains("--encoding"));
}

#[test]
fn labels_are_recognised() {
    for (text, rows, columns) in [
        (",a,b,c\nAnn,5,6,7\nBo,8,9,4\n", "Ann/Bo", "a/b/c"),
        ("Week 3\nYear,2024\n\nwho,a,b,c\nAnn,5,6,7\nBo,8,9,4\n", "Ann/Bo", "a/b/c"),
        ("a,b,c\n5,6,7\n8,9,4\n", "", "a/b/c"),
        ("worker,job 1,b,c\nAnn,5,6,7\nBo,8,9,4\n", "Ann/Bo", "job 1/b/c"),
        ("Ann,5,6,7\nBo,8,9,4\n", "Ann/Bo", ""),
        (",0,1,2\n0,5,6,7\n1,8,9,4\n", "0/1", "0/1/2"),
        (",2023,2024,2025\nAnn,5,6,7\nBo,8,9,4\n", "Ann/Bo", "2023/2024/2025"),
        ("ID,a,b,c\n17,5,6,7\n42,8,9,4\n", "17/42", "a/b/c"),
        ("\"a 1\" \"b\" \"c\"\n\"Ann Lee\" 5 6 7\n\"Bo\" 8 9 4\n", "Ann Lee/Bo", "a 1/b/c"),
        ("   a  b  c\n0  5  6  7\n1  8  9  4\n", "0/1", "a/b/c"),
        ("Van 1\t5\t6\t7\nVan 2\t8\t9\t4\n", "Van 1/Van 2", ""),
        (";a;\"b\nb\";NA\nLee, A.;5;6;7\nNg, B.;8;9;4\n", "Lee, A./Ng, B.", "a/b\nb/NA"),
        ("a,b,c,who,note\n5,6,7,Ann,new\n8,9,4,Bo,\n", "Ann/Bo", "a/b/c"),
        (
            "```\n| | a | b | c |\n|---|---|---|--:|\n| Ann | 5 | 6 | 7 |\n| Bo | 8 | 9 | 4 |\n```",
            "Ann/Bo",
            "a/b/c",
        ),
        ("#1,5,6,7\n#2,8,9,4\n", "#1/#2", ""),
        ("2024-01-05,5,6,7\n2024-01-06,8,9,4\n", "2024-01-05/2024-01-06", ""),
    ] {
        let problem = assignment(text, &plain());
        assert_eq!(problem.costs, array![[5.0, 6.0, 7.0], [8.0, 9.0, 4.0]], "{text:?}");
        assert_eq!([names(&problem.row_labels), names(&problem.column_labels)], [rows, columns]);
    }
}

#[test]
fn a_doubt_names_its_line_and_its_flag() {
    for (text, words) in [
        ("1,2\n\n3,\n", ["line 3, column 2", "--empty-cells"]),
        ("1\t\t2\n3\t\t4\n", ["line 1, column 2", "--empty-cells"]),
        ("NA,NA\n3,4\n", ["line 1", "--empty-cells"]),
        (",2,3\n4,5,6\n", ["line 1", "--labels both"]),
        ("1\t2\n1,234\t3\n", ["line 2", "--decimal"]),
        ("1.234;2\n3;4\n", ["line 1", "--decimal"]),
        ("1.5;2\n3,5;4\n", ["line 2", "--decimal"]),
        ("0,1,2\n4,5,6\n7,8,9\n3,2,1\n", ["line 1", "--labels columns"]),
        ("who,a,b,c\n1,4,5,6\n2,7,8,9\n3,3,2,1\n", ["line 2", "--labels both"]),
        ("1,2\nl0,3\n4,5\n", ["line 2, column 1", "--labels"]),
        ("1,x,3\n4,5,6\n", ["line 1, column 2", "--labels"]),
        ("a,b\n17,5,6\n42,8,9\n", ["line 1", "--labels both"]),
        ("Ann,NA,NA\nBo,1,2\n", ["line 1, column 2", "--empty-cells"]),
        (",a,b\nAnn,,\nBo,1,2\n", ["line 2, column 2", "--empty-cells"]),
        ("x,1\n5,2\nx,3\n", ["line 1, column 1", "--labels"]),
        ("1-,2-\n3,4\n", ["line 1, column 1", "not a number"]),
        ("Ann,1\nBo,1,2,3\n", ["line 1", "--skip-lines"]),
        ("a,b,c\n1,2\n3,4\n", ["line 2", "equally long"]),
        ("1,2\n3,4\nSource: survey\n", ["line 3", "equally long"]),
        ("1,2\n\"3,4\n5,6\n", ["line 2", "equally long"]),
        ("5%,2\n3%,4\n", ["line 1, column 1", "not a number"]),
        ("1,1e999\n", ["line 1, column 2", "range"]),
        ("Ann,1,2\nBo,3,4\nTotal,4,6\n", ["line 3", "totals"]),
    ] {
        assert_refused(text, &plain(), &words);
    }
    assert_warns("1,234;2\n3;4\n", "--decimal");
    assert_warns("1,2,\n3,4,\n", "column 3 is empty");
    assert_warns("who,2023,2024,2025\nAnn,1,5,3\n", "--labels");
    assert!(load("1,5,6\n2,7,8\n3,9,4\n", &as_tour()).unwrap().1.contains("--labels rows"));
    assert_warns("Notes\n1,2\n", "title");
    assert_warns("x,y\n1,2\n3,4\n", "--problem tsp");
}

#[test]
fn each_flag_settles_its_doubt() {
    let costs = |text, options| assignment(text, &options).costs;
    let empty = |meaning| ReadOptions { empty_cells: Some(meaning), ..plain() };
    assert_eq!(
        costs(",2\n,\nNaN,4\n", empty(EmptyCells::Forbidden)),
        array![[INF, 2.0], [INF, INF], [INF, 4.0]]
    );
    assert_eq!(costs("1,\n3,\n", empty(EmptyCells::Zero)), array![[1.0, 0.0], [3.0, 0.0]]);
    assert_eq!(costs(",,\n,a,b\nAnn,,2\n", empty(EmptyCells::Zero)), array![[0.0, 2.0]]);
    let decimal = |mark| ReadOptions { decimal: Some(mark), ..plain() };
    assert_eq!(costs("1,234\t3\n", decimal(Decimal::Point)), array![[1234.0, 3.0]]);
    assert_eq!(costs("1,234\t3\n", decimal(Decimal::Comma)), array![[1.234, 3.0]]);
    let labels = |labels| ReadOptions { labels: Some(labels), ..plain() };
    assert_eq!(costs("1,2\n3,4\n", labels(Labels::Both)), array![[4.0]]);
    assert_eq!(costs("1,2\n3,4\n", labels(Labels::Rows)), array![[2.0], [4.0]]);
    assert_eq!(costs("1,2\n3,4\n", labels(Labels::Columns)), array![[3.0, 4.0]]);
    assert_eq!(costs("7,7,7\n3,4\n", ReadOptions { skip_lines: 1, ..plain() }), array![[3.0, 4.0]]);
}

#[test]
fn the_largest_side_is_read_and_one_more_is_not() {
    assert_eq!(assignment("7,8\n".repeat(10_000), &plain()).costs.dim(), (10_000, 2));
    assert_eq!(
        assignment(format!("Ann{}", ",7".repeat(10_000)), &plain()).costs.dim(),
        (1, 10_000)
    );
    assert_refused("7,8\n".repeat(10_001), &plain(), &["rows", "10000"]);
    assert_refused("7 ".repeat(10_001), &plain(), &["columns", "10000"]);
}

#[test]
fn points_and_matrices_become_tours() {
    let triangle = array![[0.0, 3.0, 5.0], [3.0, 0.0, 4.0], [5.0, 4.0, 0.0]];
    for (text, labels) in [
        ("0,0\n3,0\n3,4\n", ""),
        ("A 0 0\nB 3 0\nC 3 4\n", "A/B/C"),
        ("id,x,y\n7,0,0\n8,3,0\n9,3,4\n", "7/8/9"),
        ("Y (km);note;Name;X (km);load\n0;ok;A;0;5\n0;;B;3;5\n4;ok;C;3;5\n", "A/B/C"),
        ("1,0,3,5\n2,3,0,4\n3,5,4,0\n", "1/2/3"),
        (",3,5\n3,,4\n5,4,\n", ""),
        (",X,Y,Z\nX,-,3,5\nY,3,x,4\nZ,5,4,inf\n", "X/Y/Z"),
        (",C,A,B\nA,5,0,3\nB,4,3,0\nC,0,5,4\n", "A/B/C"),
    ] {
        let problem = tour(text, &as_tour());
        assert_eq!(problem.distances, triangle, "{text:?}");
        assert!(problem.symmetric && problem.distances.is_standard_layout());
        assert_eq!(names(&problem.labels), labels);
    }
    assert_eq!(tour("1 0 0\n2 3 4\n3 9 9\n4 5 5\n", &as_tour()).distances[[0, 1]], 5.0);
    assert!(!tour("0,1\n2,0\n", &as_tour()).symmetric);
    assert_refused("1,1\n4,5\n", &as_tour(), &["--input-format points"]);
    assert_refused("1,2,3,4\n5,6,7,8\n", &as_tour(), &["square", "2 x 4"]);
    let points = ReadOptions { format: Some(Format::Points), ..plain() };
    assert_eq!(tour("1,1\n4,5\n", &points).distances[[0, 1]], 5.0);
}

#[test]
fn latitude_and_longitude_give_kilometres() {
    let problem = tour("Lon,Lat\n10,0\n-70,90\n", &as_tour());
    assert!((problem.distances[[0, 1]] - 10_007.557).abs() < 0.001);
    assert_eq!(problem.coordinates, Some(vec![[10.0, 0.0], [-70.0, 90.0]]));
    assert_refused("lat,lon\n0,0\n91,0\n", &as_tour(), &["point 2", "90"]);
}
