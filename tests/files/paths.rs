//! `--open`, `--start` and `--end`.

use rand::{Rng, SeedableRng};

use super::*;

/// The shortest way on from the end of `path` through every other city.
fn shortest_rest(distances: &[Vec<f64>], path: &[usize]) -> f64 {
    let unvisited = (0..distances.len()).filter(|city| !path.contains(city));
    let through = |city: usize| {
        let leg = path.last().map_or(0.0, |&last| distances[last][city]);
        leg + shortest_rest(distances, &[path, &[city]].concat())
    };
    unvisited.map(through).reduce(f64::min).unwrap_or(0.0)
}

#[test]
fn the_path_is_as_short_as_any_order_of_the_cities() {
    let mut random = rand_pcg::Pcg64::seed_from_u64(16);
    for (cities, symmetric) in (1..=7).flat_map(|cities| [(cities, true), (cities, false)]) {
        let mut distances = vec![vec![0.0; cities]; cities];
        for (far, near) in (0..cities).flat_map(|far| (0..far).map(move |near| (far, near))) {
            let [there, back] = [(); 2].map(|()| f64::from(random.random_range(1..100)));
            let is_barred = far > near + 1 && random.random_bool(0.3);
            distances[near][far] = if is_barred { f64::INFINITY } else { there };
            distances[far][near] = if symmetric { distances[near][far] } else { back };
        }
        let flags = "--json --problem tsp --open --routes 100";
        let answer = json(&solve_piped(Path::new("."), &format!("{distances:?}"), flags));
        let mut path: Vec<usize> = serde_json::from_value(answer["tour"].clone()).unwrap();
        let length: f64 = path.windows(2).map(|leg| distances[leg[0] - 1][leg[1] - 1]).sum();
        assert_eq!(length, shortest_rest(&distances, &[]), "{distances:?}");
        assert!(answer["cost"] == length && answer["open"] == true, "{answer}");
        assert!(answer["lower_bound"].as_f64().unwrap() <= length, "{answer}");
        path.sort();
        assert_eq!(path, Vec::from_iter(1..=cities));
    }
}

#[test]
fn the_written_legs_do_not_return() {
    let folder = tempfile::tempdir().unwrap();
    let text = stdout(&solve_piped(
        folder.path(),
        "0,1,9\n9,0,2\n9,9,0\n",
        "--problem tsp --open -o legs.csv",
    ));
    assert!(text.ends_with("path               1 2 3\n"), "{text}");
    let legs = std::fs::read_to_string(folder.path().join("legs.csv")).unwrap();
    assert_eq!(legs, "from,to,cost\n1,2,1\n2,3,2\n");
    assert_fails(&solve_piped(folder.path(), "1,2\n3,4\n", "--open"), 2, "--problem tsp");
}

const STOPS: &str = "name,x,y\nMill,1,0\nQuay,0,0\nInn,3,0\n4,7,0\nmill,4,0\n";

#[test]
fn ends_are_chosen_by_label_or_number() {
    for (flags, cost, tour) in [
        ("--open --start Mill", 8.0, [1, 2, 3, 5, 4]),
        ("--end 1", 8.0, [4, 5, 3, 2, 1]),
        ("--start quay --end mill", 10.0, [2, 1, 3, 4, 5]),
        (
            "--open --start 4 --end Quay --backend rust-hdl --routes 3 --iterations 9",
            7.0,
            [4, 5, 3, 1, 2],
        ),
    ] {
        let answer =
            json(&solve_piped(Path::new("."), STOPS, &format!("--json --problem tsp {flags}")));
        assert_eq!((&answer["cost"], &answer["tour"]), (&cost.into(), &tour.into()), "{flags}");
        assert!(answer["open"] == true && answer["optimal"] == true, "{answer}");
    }
    for flags in ["--start Inn", "--start Inn --end 3"] {
        let answer =
            json(&solve_piped(Path::new("."), STOPS, &format!("--json --problem tsp {flags}")));
        assert!(answer["cost"] == 14.0 && answer["tour"][0] == 3 && answer["open"].is_null());
    }
}

#[test]
fn ends_that_cannot_be_are_refused() {
    for (flags, cause) in [
        ("--start Pier", "from 1 to 5"),
        ("--end 0", "from 1 to 5"),
        ("--start MILL", "several cities"),
        ("--open --start 3 --end Inn", "leave out --open"),
        ("--gap -1", "--gap"),
    ] {
        let output = solve_piped(Path::new("."), STOPS, &format!("--problem tsp {flags}"));
        assert_fails(&output, 2, cause);
    }
    let numbered = "name,x,y\nA,0,0\nB,1,0\n1,5,0\n";
    let output = solve_piped(Path::new("."), numbered, "--json --problem tsp --start 1");
    assert!(json(&output)["tour"][0] == 3 && notes(&output).contains("label of city 3"));
}

#[test]
fn a_path_is_plotted_and_measured_without_its_way_back() {
    let folder = tempfile::tempdir().unwrap();
    stdout(&solve_piped(folder.path(), STOPS, "--problem tsp --open -o path.tour --plot path.svg"));
    assert!(std::fs::read_to_string(folder.path().join("path.svg")).unwrap().contains("Path"));
    let flags = "--json --problem tsp --open --reference path.tour";
    assert_eq!(json(&solve_piped(folder.path(), STOPS, flags))["reference_cost"], 7.0);
}
