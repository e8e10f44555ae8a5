//! The answer as text and JSON, and the files that `solve` writes.

use std::fs::read_to_string;

use serde_json::json;
use tempfile::tempdir;

use super::*;

const CREW: &str = ",weld,paint,wire\nAnn,9,2.5,7\nBo,1,8,6\n";

#[test]
fn an_assignment_is_given_with_its_labels() {
    let folder = tempdir().unwrap();
    let answer = json(&solve_piped(folder.path(), CREW, "--json -o pairs.csv"));
    assert_eq!(answer["problem"], "assignment");
    assert_eq!(answer["pairs"], json!([[0, 1], [1, 0]]));
    assert_eq!(answer["pair_labels"], json!([["Ann", "paint"], ["Bo", "weld"]]));
    assert_eq!(answer["unmatched_columns"], json!([2]));
    assert_eq!(answer["unmatched_column_labels"], json!(["wire"]));
    assert!(
        answer["seconds"].is_f64()
            && answer["iterations"].is_u64()
            && answer["augmenting_paths"].is_u64()
    );
    assert_eq!(
        read_to_string(folder.path().join("pairs.csv")).unwrap(),
        "row,column,cost,row_label,column_label\n0,1,2.5,Ann,paint\n1,0,1,Bo,weld\n"
    );

    let text = stdout(&solve_piped(folder.path(), CREW, "--cost-limit 2"));
    let ending = "unmatched rows     Ann\nunmatched columns  paint, wire\n\nrow  column  cost\nBo   weld       1\n";
    assert!(text.ends_with(ending), "{text}");
}

#[test]
fn a_capacity_lets_rows_share_a_column() {
    let (folder, wishes) =
        (Path::new("."), ",hall,lab\nAnn,1,9\nBo,2,4\nCy,1,5\nDi,inf,3\nEd,8,8\n");
    let answer = json(&solve_piped(folder, wishes, "--json --capacity 3"));
    assert_eq!((&answer["cost"], &answer["lower_bound"]), (&json!(15.0), &json!(15.0)));
    let answer = json(&solve_piped(folder, wishes, "--json --capacity 2"));
    assert_eq!(answer["pairs"], json!([[0, 0], [1, 1], [2, 0], [3, 1]]));
    assert_eq!(answer["unmatched_row_labels"], json!(["Ed"]));

    let stuck = ",hall,lab\nAnn,1,inf\nBo,2,inf\nCy,1,inf\n";
    assert_fails(&solve_piped(folder, stuck, "--capacity 2"), 1, "cy");
    assert_fails(&solve_piped(folder, wishes, "--capacity 2 --finish wta"), 2, "--capacity");
    assert_fails(&solve_piped(folder, "0,1\n1,0\n", "--capacity 2 --problem tsp"), 2, "tour");
}

#[test]
fn maximising_gives_an_upper_bound_alone() {
    let answer = json(&solve_piped(Path::new("."), "1,-inf\n5,2\n", "--json --maximize"));
    assert_eq!((&answer["cost"], &answer["upper_bound"]), (&json!(3.0), &json!(3.0)));
    assert!(answer.get("lower_bound").is_none());
}

#[test]
fn a_written_tour_reads_back_with_its_length() {
    let folder = tempdir().unwrap();
    let run = |flags| {
        solve(input("diagonal_sentinel.atsp"), flags).current_dir(&folder).output().unwrap()
    };
    let answer = json(&run("--json -o best.tour"));
    assert_eq!(answer["problem"], "atsp");
    let mut cities: Vec<u64> = serde_json::from_value(answer["tour"].clone()).unwrap();
    cities.sort();
    assert_eq!(cities, Vec::from_iter(1..=8));
    assert_eq!(json(&run("--json --reference best.tour"))["reference_cost"], 137.0);
}

#[test]
fn tracing_records_every_iteration_and_changes_nothing() {
    let folder = tempdir().unwrap();
    for (file, flags) in [
        ("scientific.tsp", "--routes 30 --polish none"),
        ("scientific.tsp", "--routes 30 --backend float"),
        ("tall_negative.txt", "--finish wta --cost-limit -30"),
        ("assign6.txt", "--method paper"),
        ("zero_rows.npy", ""),
    ] {
        let run = |more: &str| {
            let output =
                solve(input(file), &format!("--json {flags} {more}")).current_dir(&folder).output();
            let mut answer = json(&output.unwrap());
            answer["seconds"].take();
            answer
        };
        let answer = run("");
        assert_eq!(run("--plot plot.svg"), answer);
        let plot = read_to_string(folder.path().join("plot.svg")).unwrap();
        assert_eq!(run("--trace trace.csv --plot plot.svg"), answer);
        assert!(!plot.contains("NaN") && plot.contains("Activations"), "{file}");
        assert_eq!(plot.contains("Tour"), file.ends_with(".tsp"));

        let trace = read_to_string(folder.path().join("trace.csv")).unwrap();
        let numbers = trace
            .lines()
            .skip(1)
            .map(|line| line.split(',').next().unwrap().parse::<u64>().unwrap());
        assert!(numbers.eq(1..=answer["iterations"].as_u64().unwrap()), "{file} {flags}");
    }
}

#[test]
fn the_traced_violation_is_the_one_that_stops_the_network() {
    let folder = tempdir().unwrap();
    let flags = "--method paper --phi 0.1 --backend float --routes 1 --trace trace.csv";
    stdout(&solve(input("att.tsp"), flags).current_dir(&folder).output().unwrap());
    let trace = read_to_string(folder.path().join("trace.csv")).unwrap();
    let violation = |line: &str| line.split(',').nth(3).unwrap().parse::<f64>().unwrap();
    let ending: Vec<f64> = trace.lines().rev().take(2).map(violation).collect();
    assert!(ending[0] <= 0.1 && ending[1] > 0.1, "{ending:?}");
}

#[test]
fn labels_stay_text_in_every_output() {
    let folder = tempdir().unwrap();
    let towns = "name,x,y\n<b>&c,0,0\n=1+A1,3,0\n\"a,\x1b[2J\nb\",3,4\n";
    let text =
        stdout(&solve_piped(folder.path(), towns, "--problem tsp -o legs.csv --plot map.svg"));
    let [legs, map] =
        ["legs.csv", "map.svg"].map(|name| read_to_string(folder.path().join(name)).unwrap());
    assert!(text.contains("<b>&c, ") && !text.contains('\x1b'), "{text}");
    assert!(
        legs.contains(",'=1+A1") && legs.contains("\"a, [2J b\"") && !legs.contains(",="),
        "{legs}"
    );
    assert!(map.contains("&lt;b&gt;&amp;c") && !map.contains("<b>") && !map.contains('\x1b'));
}

#[test]
fn a_failed_run_leaves_files_as_they_were() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("crew.csv");
    std::fs::write(&path, CREW).unwrap();
    assert_fails(&solve_piped(folder.path(), "inf\n", "-o crew.csv"), 1, "infeasible");
    for (flags, word) in [
        ("-o ./crew.csv", "already"),
        ("-o out.csv --trace out.csv", "already"),
        ("-o out.csv --plot absent/plot.svg", "cannot write"),
        ("--plot plot.png", ".svg"),
        ("-o out.tour", "csv"),
    ] {
        assert_fails(&solve("crew.csv", flags).current_dir(&folder).output().unwrap(), 2, word);
    }
    assert_eq!(read_to_string(path).unwrap(), CREW);
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn an_infeasible_problem_is_explained_with_its_labels() {
    let folder = tempdir().unwrap();
    for (table, cause) in [
        (",weld,paint\nAnn,1,2\nBo,inf,inf\n", r#"every pair in row "bo" is"#),
        (",weld,paint\nAnn,1,inf\nBo,2,inf\nCy,3,inf\n", r#"every pair in column "paint" is"#),
        (",weld,paint\nAnn,1,inf\nBo,2,inf\n", r#"among them row "bo", are"#),
    ] {
        assert_fails(&solve_piped(folder.path(), table, ""), 1, cause);
    }
}

#[test]
fn the_names_and_headings_of_a_list_stay_text() {
    let folder = tempdir().unwrap();
    let list = "worker,task,cost\n007,=1+A1,1\n007,1e3,5\n010,=1+A1,5\n010,1e3,1\n";
    let answer = json(&solve_piped(folder.path(), list, "--json -o pairs.csv"));
    assert_eq!(answer["pair_labels"], json!([["007", "=1+A1"], ["010", "1e3"]]));
    let pairs = read_to_string(folder.path().join("pairs.csv")).unwrap();
    assert!(pairs.ends_with("0,0,1,007,'=1+A1\n1,1,1,010,1e3\n"), "{pairs}");

    let points = solve_piped(folder.path(), "x \x1b,y \x1b\n0,0\n3,4\n", "--problem tsp");
    assert!(points.status.success() && !stderr(&points).contains('\x1b'), "{points:?}");
}
