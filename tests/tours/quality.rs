//! Quality on TSPLIB and OR-Library, with a fraction of the default budget.

use std::path::PathBuf;

use super::json;

fn data(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("WANGNET_DATA").expect("set WANGNET_DATA")).join(path)
}

#[test]
#[ignore = "needs TSPLIB in WANGNET_DATA"]
fn every_polish_beats_the_papers_tables() {
    for (flags, limits) in [
        ("--polish none --routes 6000", [2.5, 1.5]),
        ("--polish 2opt --routes 1000", [0.7, 2.0]),
        ("--polish full --routes 500 --renumber", [0.15, 0.15]),
    ] {
        let report = json("bench", data("tsplib"), &format!("--group table4,table5 {flags}"));
        for (group, limit) in limits.into_iter().enumerate() {
            let summary = &report["groups"][group];
            assert!(summary["error_percent"].as_f64().unwrap() <= limit, "{flags}: {summary}");
        }
        for row in report["instances"].as_array().unwrap() {
            let ordered = ["bound", "optimum", "cost"].map(|key| row[key].as_f64().unwrap());
            assert!(ordered.is_sorted(), "{row}");
        }
    }
}

#[test]
#[ignore = "needs TSPLIB in WANGNET_DATA"]
fn the_bound_is_tight_on_clusters_too() {
    let report = json("bench", data("tsplib"), "--group table4,table5 --routes 1");
    for (group, median) in [("table4", 0.012), ("table5", 0.02)] {
        let rows = report["instances"].as_array().unwrap().iter().filter(|it| it["group"] == group);
        let gap = |row: &serde_json::Value| {
            1.0 - row["bound"].as_f64().unwrap() / row["optimum"].as_f64().unwrap()
        };
        let mut gaps = Vec::from_iter(rows.map(gap));
        gaps.sort_by(f64::total_cmp);
        assert!(gaps[gaps.len() / 2] <= median && gaps[gaps.len() - 1] < 0.03, "{gaps:?}");
    }
}

#[test]
#[ignore = "needs TSPLIB in WANGNET_DATA"]
fn burma14_has_the_papers_euclidean_length() {
    for flags in
        ["", "--method paper --polish 2opt", "--method paper --polish 2opt --backend float"]
    {
        let answer =
            json("solve", data("tsplib/burma14.tsp"), &format!("--distance euclidean {flags}"));
        assert_eq!(format!("{:.2}", answer["cost"].as_f64().unwrap()), "30.88", "{flags}");
    }
}

#[test]
#[ignore = "needs TSPLIB in WANGNET_DATA"]
fn linhp318_keeps_its_fixed_edge() {
    let answer = json("solve", data("tsplib/linhp318.tsp"), "--routes 1000");
    let tour = answer["tour"].as_array().unwrap();
    assert!(tour[0] == 1 && (tour[1] == 214 || tour[317] == 214));
    // TSPLIB's best path is 41,345 long, and the fixed edge adds 3,869.
    assert!((1.0..1.01).contains(&(answer["cost"].as_f64().unwrap() / 45_214.0)), "{answer}");
}

#[test]
#[ignore = "needs OR-Library in WANGNET_DATA"]
fn bench_takes_assignment_problems() {
    let summary = &json("bench", data("orlib"), "")["groups"][0];
    assert_eq!((&summary["solved"], &summary["optimal"]), (&5.into(), &5.into()));
}

/// `benches/tour_jobs.rs` has every target, with more seeds, and in Verilator.
#[test]
#[ignore = "needs TSPLIB in WANGNET_DATA"]
fn a_tour_job_meets_its_targets_on_the_model() {
    use wangnet::internals::tour_job::{Job, predict};
    use wangnet::internals::{Problem, ReadOptions, read, read_index, solver_port};

    let port = solver_port("--board ulx3s-25f --jobs tours --cost-bits 16").unwrap();
    let entries = read_index(&data("tsplib"), &["table4".into(), "table5".into()]).unwrap();
    let instances = Vec::from_iter(entries.iter().filter_map(|entry| {
        match read(&data("tsplib").join(&entry.file), &ReadOptions::default()).unwrap().problem {
            Problem::Tour(tour) if tour.cities() <= 128 => Some((tour, entry.optimum?)),
            _ => None,
        }
    }));
    assert_eq!(instances.len(), 24);
    for (budget, target) in [(64, 1.0), (256, 0.2), (1024, 0.06)] {
        let runs = instances.iter().flat_map(|instance| (0..3).map(move |seed| (instance, seed)));
        let errors = Vec::from_iter(runs.map(|((tour, optimum), seed)| {
            let costs = tour.distances.mapv(|distance| distance as u16);
            let job = Job { costs, budget, seed, symmetric: tour.symmetric, open: false };
            let length = predict(&port, &job.encode(port.stream_bits)).answer.length;
            100.0 * (f64::from(length) / optimum - 1.0)
        }));
        assert!(errors.iter().all(|&error| error >= 0.0), "{errors:?}");
        assert!(errors.iter().sum::<f64>() <= target * errors.len() as f64, "{budget}: {errors:?}");
    }
}
