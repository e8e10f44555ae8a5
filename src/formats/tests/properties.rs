//! No bytes make a reader panic, and what is written is read back.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

/// Pieces that mean something to some reader, set apart by `~`.
const PIECES: &str = "\n~\n~\n~,~,~,~;~\t~ ~ ~|~\"~'~\r~0~1~2~3~-1~7.5~1,234~1e308~-inf~inf~nan~\
    99999999999999999999~x~y~z~lat~lon~id~Ann~total~é~€~−~\u{A0}~\u{FEFF}~\0~# ~#~sep=~(~)~{~'<f8'~\
    DIMENSION: ~TYPE: ATSP\n~EDGE_WEIGHT_TYPE: ~GEO~EUC_3D~EXPLICIT~EDGE_WEIGHT_FORMAT: UPPER_ROW\n~\
    NODE_COORD_SECTION\n~EDGE_WEIGHT_SECTION\n~DISPLAY_DATA_SECTION\n~FIXED_EDGES_SECTION\n~\
    TOUR_SECTION\n~EOF~[~]~}~:~=~...~worker~task~cost~from~to";

fn piece() -> impl Strategy<Value = Vec<u8>> {
    let known = select(PIECES.split('~').map(Vec::from).collect::<Vec<_>>());
    prop_oneof![9 => known, 1 => vec(any::<u8>(), 0..4)]
}

/// A sound file of any format with a few stretches replaced.
fn damaged_file() -> impl Strategy<Value = Vec<u8>> {
    let explicit = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n\
                    EDGE_WEIGHT_SECTION\n0 1\n2 0\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n";
    let texts = [
        tsplib::CLEAN,
        explicit,
        "2\n1 2\n3 4\n",
        "T\n,a,b\nA,1,2\nB,3,4\n",
        "id;x;y\n1;0,5;2\n2;3;4\n",
        "1 2\n",
        "worker,task,cost\n1,a,5\n1,b,3\n2,a,4\n",
        ",A,B,C\nA,0\nB,3,0\nC,4,5,0\n",
        "2\n1 1 5\n1 2 3\n2 1 4\n",
        "int c[2][2] = {{1, 2}, {3, 4}};",
        "{\"columns\": [1, 2], \"data\": [[1, 2], [3, 4]]}",
        "[{\"x\": 1, \"y\": 2}, {\"x\": 3, \"y\": 4}]",
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 1 2\n",
        "p asn 3 2\nn 1\na 1 2 5\na 1 3 6\n",
    ];
    let binaries = [arrays::npy("<f2", true, "2, 2", &[60; 8]), gzipped(b"1,2\n3,4\n")];
    let sound = select(texts.map(Vec::from).into_iter().chain(binaries).collect::<Vec<_>>());
    (sound, vec((any::<Index>(), 0..4_usize, piece()), 0..4)).prop_map(|(mut file, edits)| {
        for (place, length, piece) in edits {
            let start = place.index(file.len() + 1);
            file.splice(start..file.len().min(start + length), piece);
        }
        file
    })
}

fn any_file() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        1 => vec(any::<u8>(), 0..64),
        4 => vec(piece(), 0..24).prop_map(|pieces| pieces.concat()),
        5 => damaged_file(),
    ]
}

fn flag<T: ValueEnum + std::fmt::Debug + 'static>() -> impl Strategy<Value = Option<T>> {
    option::weighted(0.2, select(T::value_variants()))
}

fn any_options() -> impl Strategy<Value = ReadOptions> {
    let flags = (flag(), flag(), flag(), flag(), flag(), flag(), flag(), prop::bool::weighted(0.1));
    flags.prop_map(|(problem, format, distance, delimiter, decimal, labels, empty_cells, skip)| {
        let skip_lines = skip.into();
        ReadOptions {
            problem,
            format,
            distance,
            delimiter,
            decimal,
            labels,
            empty_cells,
            skip_lines,
            ..plain()
        }
    })
}

/// What the solvers and the reports take for granted.
fn assert_sound(problem: &Problem) {
    let covers =
        |labels: &Option<Vec<String>>, count| labels.as_ref().is_none_or(|all| all.len() == count);
    match problem {
        Problem::Assignment(AssignmentProblem { costs, row_labels, column_labels, .. }) => {
            assert!(!costs.iter().any(|cost| cost.is_nan()));
            assert!(covers(row_labels, costs.nrows()) && covers(column_labels, costs.ncols()));
        }
        Problem::Tour(problem) => {
            let (distances, cities) = (&problem.distances, problem.cities());
            assert!(cities > 0 && distances.is_square() && distances.is_standard_layout());
            assert!(distances.iter().all(|&distance| distance > f64::NEG_INFINITY));
            assert!(distances.diag().iter().all(|&distance| distance == 0.0));
            assert!(!problem.symmetric || distances == distances.t());
            assert!(covers(&problem.labels, cities));
            assert!(problem.coordinates.as_ref().is_none_or(|points| points.len() == cities));
            assert!(problem.fixed_edges.iter().all(|&(from, to)| from.max(to) < cities));
        }
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(seeded(10_000))]

    #[test]
    fn any_bytes_give_a_sound_problem_or_one_line(file in any_file(), options in any_options()) {
        match load(&file, &options) {
            Ok((problem, _)) => assert_sound(&problem),
            Err(fault) => prop_assert!(!fault.to_string().contains(char::is_control), "{fault}"),
        }
        if let Ok(stops) = crate::formats::tsplib::parse_tour(&String::from_utf8_lossy(&file), 2) {
            prop_assert!(stops == [0, 1] || stops == [1, 0]);
        }
    }

    #[test]
    fn a_written_table_is_read_exactly_or_refused_with_a_flag(
        (rows, columns) in (1..5_usize, 2..5_usize),
        cells in vec((-20..2000_i32, select(&[1.0, 1.0, 4.0, 1000.0][..])), 16),
        (delimiter, mark) in select(&[(",", "."), (", ", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ","), (" ", "."), ("|", ".")][..]),
        (title, header, named) in any::<(bool, bool, bool)>(),
    ) {
        let costs = ndarray::Array2::from_shape_fn((rows, columns), |(row, column)| {
            let (digits, scale) = cells[4 * row + column];
            f64::from(digits) / scale
        });
        let line = |name: String, cells: Vec<String>| {
            named.then_some(name).into_iter().chain(cells).collect::<Vec<_>>().join(delimiter) + "\n"
        };
        let mut text = String::from(if title { "Costs\n" } else { "" });
        if header {
            text += &line("who".into(), (0..columns).map(|column| format!("job{column}")).collect());
        }
        for (row, costs) in costs.outer_iter().enumerate() {
            text += &line(format!("w{row}"), costs.iter().map(|cost| cost.to_string().replace('.', mark)).collect());
        }
        match load(&text, &plain()) {
            Ok((Problem::Assignment(problem), _)) => prop_assert_eq!(problem.costs, costs, "{}", text),
            other => {
                let fault = other.unwrap_err().to_string();
                prop_assert!(fault.contains("pass --decimal") || fault.contains("pass --labels"), "{text}{fault}");
            }
        }
    }
}
