//! `--open`: a path that need not return.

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
