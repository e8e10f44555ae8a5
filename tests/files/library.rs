//! The published instances of TSPLIB and OR-Library.

use super::*;

const QUICK: &str = "--json --routes 1 --iterations 1 --polish none";

fn library(name: &str) -> PathBuf {
    Path::new(&std::env::var_os("WANGNET_DATA").expect("WANGNET_DATA is set")).join(name)
}

#[test]
#[ignore = "needs TSPLIB in WANGNET_DATA"]
fn every_instance_reads_quietly_and_optimal_tours_have_their_published_lengths() {
    let folder = library("tsplib");
    let mut measured = 0;
    for row in records(&folder.join("index.tsv")) {
        let (file, optimum) = (folder.join(&row[0]), row[1].parse::<f64>().unwrap());
        let reference = Some(file.with_extension("opt.tour")).filter(|path| path.exists());
        let mut command = solve(&file, QUICK);
        command.args(reference.iter().flat_map(|path| [Path::new("--reference"), path]));
        let output = command.output().unwrap();
        let answer = json(&output);
        assert_eq!(notes(&output), "", "{file:?}");
        let range = answer["lower_bound"].as_f64().unwrap()..=answer["cost"].as_f64().unwrap();
        assert!(range.contains(&optimum), "{file:?}: {range:?}");
        if reference.is_some() {
            assert_eq!(answer["reference_cost"], optimum, "{file:?}");
            measured += 1;
        }
    }
    let names = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(
        measured,
        names.filter(|name| name.to_string_lossy().ends_with(".opt.tour")).count()
    );
    assert!(measured > 0);
}

#[test]
#[ignore = "needs TSPLIB in WANGNET_DATA"]
fn linhp318_keeps_its_fixed_edge() {
    let answer =
        json(&solve(library("tsplib/linhp318.tsp"), "--json --routes 20").output().unwrap());
    assert_eq!(answer["tour"][0], 1);
    assert!(answer["tour"][1] == 214 || answer["tour"][317] == 214);
}

#[test]
#[ignore = "needs TSPLIB in WANGNET_DATA"]
fn burma14_has_the_papers_euclidean_length() {
    let output =
        solve(library("tsplib/burma14.tsp"), "--json --distance euclidean").output().unwrap();
    assert!((json(&output)["cost"].as_f64().unwrap() - 30.88).abs() < 0.005);
}

#[test]
#[ignore = "needs OR-Library in WANGNET_DATA"]
fn or_library_files_give_their_optima() {
    let rows = records(&library("orlib/index.tsv"));
    assert!(!rows.is_empty());
    for row in rows {
        let answer = json(&solve(library("orlib").join(&row[0]), "--json").output().unwrap());
        assert_eq!(answer["cost"], row[1].parse::<f64>().unwrap(), "{}", row[0]);
    }
}
