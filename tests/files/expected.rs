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
        let answer = json(&output);
        let cost = answer["cost"].as_f64().unwrap();
        assert!((cost - expected.parse::<f64>().unwrap()).abs() < 0.001, "{answer}");
        match flags.as_str() {
            "--maximize" => assert!(answer["upper_bound"].as_f64().unwrap() >= cost, "{answer}"),
            _ => assert!(answer["lower_bound"].as_f64().unwrap() <= cost, "{answer}"),
        }
        let warnings = stderr(&output);
        assert_eq!(!warnings.is_empty(), what.contains("deserves a warning"), "{warnings}");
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
    let warning =
        |contents, flags| crate::stderr(&crate::solve_piped(folder.path(), contents, flags));
    let workers = "worker,weld,paint\n101,9,5\n104,8,6\n";
    assert!(warning(workers, "").contains("--labels both"));
    assert_eq!(warning(workers, "--labels both"), "");
    assert!(warning("3\n1\n2\n3\n4\n5\n", "").contains("does not hold 3² costs"));
}
