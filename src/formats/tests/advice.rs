//! A flag that a message suggests leads to the problem that it promises.

use super::*;

/// The first row of the costs or the distances, once the suggested `flag` is added to `flags`.
#[track_caller]
fn followed(text: &str, flags: &str, flag: &str) -> Vec<f64> {
    let message = load(text, &with(flags)).map_or_else(|fault| fault.to_string(), |read| read.1);
    assert!(message.contains(flag), "{text:?} gave {message:?}, not {flag}");
    let (problem, warnings) = load(text, &with(&format!("{flags} {flag}"))).unwrap();
    assert!(!warnings.contains(flag), "{text:?} still asks for {flag}");
    numbers(&problem).row(0).iter().map(|value| (value * 10.0).round() / 10.0).collect()
}

#[test]
fn each_flag_for_an_assignment_gives_its_reading() {
    let measures = "worker,task,cost,hours\nAda,cut,5,1\nAda,sew,3,2\nBen,cut,4,3\n";
    let namesakes = "worker_id,worker,task,cost\n1,Ada,cut,5\n1,Ada,sew,3\n2,Ada,dye,4\n3,Ben,cut,2\n3,Ben,dye,2\n";
    let (short_list, sized, ring) =
        ("1,1,5\n1,2,6\n2,1,4\n", "3,2\n4,1\n0,2\n3,4\n", "3\n1 1 5\n2 2 6\n3 3 7\n");
    let cases: [(&str, &str, &[f64]); 19] = [
        (measures, "--measure cost", &[5.0, 3.0]),
        (measures, "--measure hours", &[1.0, 2.0]),
        (namesakes, "--pair-columns worker_id,task", &[5.0, 3.0, INF]),
        (short_list, "--input-format pairs", &[5.0, 6.0]),
        (short_list, "--input-format matrix", &[1.0, 1.0, 5.0]),
        (sized, "--input-format orlib", &[4.0, 1.0]),
        (sized, "--input-format matrix", &[3.0, 2.0]),
        (ring, "--input-format sparse", &[5.0, INF, INF]),
        (
            "worker,task,cost\nAda,cut,5\nAda,sew,\nBen,sew,4\n",
            "--empty-cells forbidden",
            &[5.0, INF],
        ),
        ("0 1 2 3\n1 5 6 2\n2 7 3 9\n3 1 1 8\n", "--labels none", &[0.0, 1.0, 2.0, 3.0]),
        ("0 1 2\n1 5 6\n2 7 3\n", "--labels both", &[5.0, 6.0]),
        (
            "0 207 200 201\n105 590 603 711\n100 48 503 622\n104 496 416 859\n",
            "--labels both",
            &[590.0, 603.0, 711.0],
        ),
        ("Wer,217,251,286,226\nAda,5,6,7,8\nBen,4,3,2,9\n", "--labels both", &[5.0, 6.0, 7.0, 8.0]),
        (
            "1,2,3,4,5\n15,26,32,7,9\n27,37,39,11,3\n",
            "--labels columns",
            &[15.0, 26.0, 32.0, 7.0, 9.0],
        ),
        ("1 5 6 2\n2 7 3 9\n3 1 1 8\n", "--labels rows", &[5.0, 6.0, 2.0]),
        ("name,x,y\nA,0,0\nB,3,4\nC,0,7\n", "--problem tsp", &[0.0, 5.0, 7.0]),
        ("3\n0 0\n3 4\n0 7\n", "--problem tsp", &[0.0, 5.0, 7.0]),
        ("from,to,km\nA,B,5\nB,C,3\nC,A,4\n", "--problem tsp", &[0.0, 5.0, 4.0]),
        ("0,,,\n3,0,,\n4,5,0,\n7,8,9,0\n", "--problem tsp", &[0.0, 3.0, 4.0, 7.0]),
    ];
    for (text, flag, first_row) in cases {
        assert_eq!(followed(text, "", flag), first_row, "{text:?} {flag}");
    }
}

#[test]
fn each_flag_for_a_tour_gives_its_reading() {
    let three = "7 0 0\n4 3 4\n9 0 7\n5 6 8\n";
    let patchy = ",A,B,C,D\nA,0,,,\nB,3,0,,\nC,4,5,0,2\nD,1,7,2,0\n";
    let both = "from,to,x,y,km\nA,B,0,0,5\nB,C,3,4,3\nC,A,0,7,4\n";
    let trips = "pickup_x,pickup_y,drop_x,drop_y\n0,0,1,1\n3,4,1,3\n0,7,1,9\n";
    let osrm = r#"{"code": "Ok", "durations": [[0, 1], [2, 0]], "distances": [[0, 10], [20, 0]]}"#;
    let cases: [(&str, &str, &[f64]); 14] = [
        (three, "--labels rows", &[0.0, 5.0, 7.0, 10.0]),
        (three, "--input-format points", &[0.0, 5.8, 7.3, 10.2]),
        (patchy, "--input-format chart", &[0.0, 3.0, 4.0, 1.0]),
        (patchy, "--empty-cells forbidden", &[0.0, INF, INF, INF]),
        ("0,-1,-1\n3,0,-1\n4,5,0\n", "--input-format chart", &[0.0, 3.0, 4.0]),
        ("0,0,0,0\n3,0,0,0\n4,5,0,2\n1,7,2,0\n", "--input-format chart", &[0.0, 3.0, 4.0, 1.0]),
        ("0,0,0\n3,0,0\n4,5,0\n", "--input-format matrix", &[0.0, 0.0, 0.0]),
        ("0 1 2 3\n1 0 3 4\n2 3 0 5\n3 4 5 0\n", "--labels both", &[0.0, 3.0, 4.0]),
        (both, "--input-format points", &[0.0, 5.0, 7.0]),
        (trips, "--point-columns drop_x,drop_y", &[0.0, 2.0, 8.0]),
        ("0.5,10.5\n1.5,10.5\n2.5,10.5\n", "--distance great-circle", &[0.0, 111.2, 222.4]),
        ("phi,lambda\n0,10\n1,10\n2,10\n", "--distance great-circle", &[0.0, 111.2, 222.4]),
        (osrm, "--measure \"distances\"", &[0.0, 10.0]),
        ("from,to,km,toll\nA,B,5,1\nB,C,3,1\nC,A,4,2\n", "--measure toll", &[0.0, 1.0, 2.0]),
    ];
    for (text, flag, first_row) in cases {
        assert_eq!(followed(text, "--problem tsp", flag), first_row, "{text:?} {flag}");
    }
}

#[test]
fn coordinates_under_unknown_headings_can_be_named() {
    let square = "load,p,q,due\n9,0,0,1\n8,3,4,2\n7,0,7,3\n6,6,8,4\n";
    assert!(load(square, &as_tour()).unwrap().1.contains("--point-columns"));
    assert_refused(format!("{square}5,1,1,5\n"), &as_tour(), &["--point-columns"]);
    for columns in ["p,q", "2,3"] {
        let problem = tour(square, &with(&format!("--point-columns {columns}")));
        assert_eq!(problem.distances.row(0).to_vec(), [0.0, 5.0, 7.0, 10.0]);
    }
}
