//! The solvers on the simulated core.

use super::json;

#[test]
fn the_hardware_gives_the_models_answer() {
    let matrix = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tours/paper/costs_13.csv");
    for flags in [
        "--problem tsp --polish none",
        "--problem tsp --polish none --method paper",
        "--finish wta --method paper --lambda-rule 17 --tau-rule 19 --tau 20",
    ] {
        let [model, hardware] = ["model", "rust-hdl"].map(|backend| {
            let budget = format!("--iterations 12 --routes 4 --backend {backend}");
            let mut answer = json("solve", matrix, &format!("{flags} {budget}"));
            answer["seconds"].take();
            answer
        });
        assert!(model["iterations"].as_u64() > Some(12));
        assert_eq!(model, hardware, "{flags}");
    }
}

#[test]
fn it_does_so_for_a_symmetric_path_too() {
    let towns = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/images/towns100.tsp");
    let [model, hardware] = ["model", "rust-hdl"].map(|backend| {
        let budget = format!("--iterations 3 --routes 4 --backend {backend} --on-chip network");
        let mut answer = json("solve", towns, &format!("--polish none --end 7 {budget}"));
        answer["seconds"].take();
        answer
    });
    assert_eq!(model, hardware);
}
