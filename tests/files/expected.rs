//! Every row of `inputs/expected.tsv`.

use super::*;

#[test]
fn every_input_gives_its_optimum_or_its_error() {
    let rows = records(&input("expected.tsv"));
    let files = std::fs::read_dir(input("")).unwrap().count();
    assert_eq!(rows.len() + 2, files, "each file but the list and .gitattributes has a row");
    for row in rows {
        let [file, flags, expected, what] = &row[..] else { panic!("{row:?}") };
        println!("{file}: {what}");
        let output = solve(input(file), &format!("--json {flags}")).output().unwrap();
        if let Some(word) = expected.strip_prefix("error:") {
            assert_fails(&output, if word == "infeasible" { 1 } else { 2 }, word);
            continue;
        }
        // Where a warning would do, the optimum is required beside it.
        let (expected, word) = expected.split_once("|says:").unwrap_or((expected, ""));
        let answer = json(&output);
        let summary = format!("read: {}\n", answer["read_as"].as_str().unwrap());
        assert!(stderr(&output).ends_with(&summary), "{summary}");
        let cost = answer["cost"].as_f64().unwrap();
        assert!((cost - expected.parse::<f64>().unwrap()).abs() < 0.001, "{answer}");
        match flags.as_str() {
            "--maximize" => assert!(answer["upper_bound"].as_f64().unwrap() >= cost, "{answer}"),
            _ => assert!(answer["lower_bound"].as_f64().unwrap() <= cost, "{answer}"),
        }
        let warnings = notes(&output);
        let is_doubtful = !word.is_empty() || what.contains("deserves a warning");
        assert!(warnings.is_empty() != is_doubtful && warnings.contains(word), "{warnings}");
    }
}

#[test]
fn a_missing_file_and_a_folder_are_bad_input() {
    assert_fails(&solve(input("absent.csv"), "").output().unwrap(), 2, "cannot read");
    assert_fails(&solve(input(""), "").output().unwrap(), 2, "folder");
}

#[test]
fn a_flag_for_the_other_problem_is_refused() {
    assert_fails(&solve(input("att.tsp"), "--maximize").output().unwrap(), 2, "--maximize");
    assert_fails(&solve(input("assign6.txt"), "--reference a.tour").output().unwrap(), 2, "tours");
}

#[test]
fn numbers_that_may_be_names_or_a_size_get_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let warning = |contents, flags| notes(&solve_piped(folder.path(), contents, flags));
    let workers = "worker,weld,paint\n101,9,5\n104,8,6\n";
    assert!(warning(workers, "").contains("--labels both"));
    assert_eq!(warning(workers, "--labels both"), "");
    assert!(warning("3\n1\n2\n3\n4\n5\n", "").contains("does not hold 3² costs"));
}

#[test]
fn a_solve_says_what_it_understood() {
    for (file, flags, summary) in [
        ("long_ids.csv", "", "4 workers × 4 tasks, from a list of 16 pairs"),
        ("edges.csv", "--problem tsp", "8 places, from a list of 28 pairs, each taken both ways"),
        ("gtfs.csv", "--problem tsp", r#"8 places, great-circle km, from "stop_lat", "stop_lon""#),
        ("triangle.csv", "--problem tsp", "8 places, from the lower half of a distance chart"),
        (
            "solomon.csv",
            "--point-columns 2,DEMAND",
            r#"8 places, straight-line distances, from "XCOORD.", "DEMAND""#,
        ),
        (
            "long_names.csv",
            "--pair-columns task,worker --measure 3",
            "4 tasks × 4 workers, from a list of 16 pairs",
        ),
    ] {
        assert_eq!(
            stderr(&solve(input(file), flags).output().unwrap()),
            format!("read: {summary}\n")
        );
    }
    assert_fails(&solve(input("costs.xlsx"), "--sheet 9").output().unwrap(), 2, "no sheet");
}
