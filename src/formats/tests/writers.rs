//! Writes random problems in each layout, in the styles that people and programs have.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};

use super::workbooks::{ods, ods_rows, xlsx, xlsx_rows};
use super::*;
use crate::problem::points::{Metric, tour_through};

type Rows = Vec<Vec<String>>;

/// A file, and the problem that it poses.
pub struct Written {
    pub file: Vec<u8>,
    pub numbers: Array2<f64>,
    pub is_tour: bool,
    /// The names of the rows and the columns, where the file may have them in another order.
    pub names: Option<[Vec<String>; 2]>,
    /// What settles the layout, if the file leaves it in doubt.
    pub flag: &'static str,
}

impl Written {
    fn new(
        file: impl Into<Vec<u8>>,
        numbers: Array2<f64>,
        is_tour: bool,
        flag: &'static str,
    ) -> Self {
        Self { file: file.into(), numbers, is_tour, names: None, flag }
    }
}

/// The source of every choice.
pub struct Writer(rand_pcg::Pcg64);

fn cells(values: &Array2<f64>) -> Rows {
    values.outer_iter().map(|row| row.iter().map(f64::to_string).collect()).collect()
}

fn joined(rows: &[Vec<String>], between_cells: &str, between_rows: &str) -> String {
    Vec::from_iter(rows.iter().map(|row| row.join(between_cells))).join(between_rows)
}

fn add_edges(rows: &mut Rows, corner: &str, [down, across]: [&[String]; 2]) {
    rows.iter_mut().zip(down).for_each(|(row, name)| row.insert(0, name.clone()));
    rows.insert(0, [&[corner.to_owned()], across].concat());
}

impl Writer {
    pub fn new(seed: u64) -> Self {
        Self(rand_pcg::Pcg64::seed_from_u64(seed))
    }

    fn any<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).unwrap()
    }

    fn side(&mut self) -> usize {
        self.0.random_range(4..9)
    }

    fn costs(&mut self, shape: (usize, usize)) -> Array2<f64> {
        let scale = self.any(&[1.0, 1.0, 4.0]);
        Array2::from_shape_simple_fn(shape, || f64::from(self.0.random_range(10..900)) / scale)
    }

    fn any_costs(&mut self) -> Array2<f64> {
        let shape = (self.side(), self.side());
        self.costs(shape)
    }

    fn distances(&mut self) -> Array2<f64> {
        let cities = self.side();
        let half = self.costs((cities, cities));
        let mut distances = &half + &half.t();
        distances.diag_mut().fill(0.0);
        distances
    }

    /// Forbids some pairs both ways, but none on or beside the diagonal, nor beyond its end.
    fn thin(&mut self, costs: &mut Array2<f64>) {
        for far in 0..costs.nrows().min(costs.ncols()) {
            for near in (0..far.saturating_sub(1)).filter(|_| self.0.random_bool(0.3)) {
                (costs[[far, near]], costs[[near, far]]) = (INF, INF);
            }
        }
    }

    fn names(&mut self, count: usize, stem: &str) -> Vec<String> {
        let style = self.0.random_range(0..5);
        let name = |at: usize| match style {
            0 => at.to_string(),
            1 => (101 + 3 * at).to_string(),
            2 => format!("{stem}{at}"),
            3 => format!("{stem} {}", at + 1),
            _ => format!("Old {stem}{}", char::from(b'a' + at as u8)),
        };
        (0..count).map(name).collect()
    }

    /// Puts the columns in any order, under headings in either case.
    fn shuffle_columns(&mut self, rows: &mut Rows, headings: &str) {
        let case = self.any(&[str::to_uppercase, str::to_lowercase, str::to_owned]);
        rows.insert(0, headings.split(',').map(case).collect());
        let mut order = Vec::from_iter(0..rows[0].len());
        order.shuffle(&mut self.0);
        for row in rows {
            *row = order.iter().map(|&at| row[at].clone()).collect();
        }
    }

    /// The rows as text with any delimiter, or as a workbook.
    fn table(&mut self, rows: &Rows) -> Vec<u8> {
        let needs_marks = rows.iter().flatten().any(|cell| cell.is_empty() || cell.contains(' '));
        let line_end = self.any(&["\n", "\r\n"]);
        match self.any(&[",", ", ", ";", "\t", "|", " ", "xlsx", "ods"]) {
            "xlsx" => xlsx(&[("Costs", &xlsx_rows(rows))]),
            "ods" => ods(&ods_rows(rows)),
            ";" => joined(rows, ";", line_end).replace('.', ",").into(),
            " " if needs_marks => joined(rows, ",", line_end).into(),
            delimiter => joined(rows, delimiter, line_end).into(),
        }
    }

    pub fn list(&mut self) -> Written {
        let is_tour = self.0.random();
        let mut costs = if is_tour { self.distances() } else { self.any_costs() };
        self.thin(&mut costs);
        let down = self.names(costs.nrows(), "Mill");
        let across = if is_tour { down.clone() } else { self.names(costs.ncols(), "Yard") };
        let given = costs
            .indexed_iter()
            .filter(|&((row, column), &cost)| cost < INF && (!is_tour || row < column));
        let mut rows = Vec::from_iter(given.map(|((row, column), cost)| {
            vec![down[row].clone(), across[column].clone(), cost.to_string()]
        }));
        if self.0.random() {
            rows.shuffle(&mut self.0);
        }
        let headings = match is_tour {
            true => ["from,to,km", "Origin,Destination,Miles", "city1,city2,d", "de,vers,trajet"],
            false => ["worker,task,cost", "Driver ID,Route ID,Minutes", "i,j,c", "wer,was,wieviel"],
        };
        if self.0.random_bool(0.7) {
            let headings = self.any(&headings);
            self.shuffle_columns(&mut rows, headings);
        }
        let written = Written::new(self.table(&rows), costs, is_tour, "--input-format pairs");
        Written { names: Some([down, across]), ..written }
    }

    pub fn chart(&mut self) -> Written {
        let distances = self.distances();
        let (lower, filler) = (self.0.random(), self.any(&[Some(""), Some("0"), Some("-"), None]));
        let mut rows = cells(&distances);
        for (at, row) in rows.iter_mut().enumerate() {
            let other_half = if lower { at + 1..row.len() } else { 0..at };
            let fillers = other_half.clone().filter_map(|_| filler.map(String::from));
            row.splice(other_half, fillers);
        }
        if self.0.random() {
            let names = self.names(rows.len(), "Mill");
            add_edges(&mut rows, self.any(&["", "city"]), [&names; 2]);
        }
        Written::new(self.table(&rows), distances, true, "--input-format chart")
    }

    pub fn points(&mut self) -> Written {
        let (headings, metric) = self.any(&[
            ("stop_lat,stop_lon,stop_id,zone", Metric::GreatCircle),
            ("Latitude (deg),Longitude (deg),City,Population", Metric::GreatCircle),
            ("gpsLat,gpsLng,name,altitude", Metric::GreatCircle),
            ("XCOORD,YCOORD,CUST NO,DEMAND", Metric::Euclidean),
            ("pos_x [mm],pos_y [mm],ref,max", Metric::Euclidean),
            ("Easting,Northing,site,load", Metric::Euclidean),
        ]);
        let count = self.side();
        let places = self.costs((count, 2)).mapv(|far| (far - 450.0).round() / 5.0);
        let mut rows = cells(&places);
        for (row, name) in rows.iter_mut().zip(self.names(count, "Mill")) {
            row.extend([name, self.0.random_range(0..500).to_string()]);
        }
        self.shuffle_columns(&mut rows, headings);
        if self.0.random_bool(0.2) {
            rows.insert(0, vec![count.to_string()]);
        }
        let points = Vec::from_iter(places.outer_iter().map(|at| [at[0], at[1], 0.0]));
        let distances = tour_through(&points, metric, |exact| exact).distances;
        Written::new(self.table(&rows), distances, true, "--input-format points")
    }

    pub fn pivot(&mut self) -> Written {
        let costs = self.any_costs();
        let (down, across) = (self.names(costs.nrows(), "Mill"), self.names(costs.ncols(), "Yard"));
        let mut rows = cells(&costs);
        add_edges(&mut rows, self.any(&["", "worker", "id", "from/to", "Wer"]), [&down, &across]);
        Written::new(self.table(&rows), costs, false, "--labels both")
    }

    pub fn sized(&mut self) -> Written {
        let costs = self.any_costs();
        let mut rows = cells(&costs);
        rows.insert(0, costs.shape().iter().map(usize::to_string).collect());
        Written::new(self.table(&rows), costs, false, "--input-format orlib")
    }

    pub fn pasted(&mut self) -> Written {
        let is_tour = self.0.random();
        let costs = if is_tour { self.distances() } else { self.any_costs() };
        let (start, between_cells, between_rows, end) = self.any(&[
            ("cost = [[", ", ", "],\n  [", "]]\n"),
            ("[[", " ", "]\n [", "]]"),
            ("array([[", ", ", "],\n       [", "]])"),
            ("C = [", " ", "; ", "];"),
            ("[\n", ", ", "\n", "\n]"),
            ("const double c[N][M] = {\n{", ", ", "},\n{", "}\n};"),
            ("{\"code\":\"Ok\",\"durations\":[[", ",", "],[", "]]}"),
        ]);
        let text = [start, &joined(&cells(&costs), between_cells, between_rows), end].concat();
        Written::new(text, costs, is_tour, "--input-format matrix")
    }

    pub fn sparse(&mut self) -> Written {
        let side = self.side();
        let mut costs = self.costs((side, side));
        self.thin(&mut costs);
        let mut given = Vec::from_iter(costs.indexed_iter().filter(|(_, cost)| **cost < INF));
        given.shuffle(&mut self.0);
        let sources = String::from_iter((1..=side).map(|node| format!("n {node}\n")));
        let banner = "%%MatrixMarket matrix coordinate real general";
        let (head, mark, first_column) = match self.0.random_range(0..3) {
            0 => (format!("{side}\n"), "", 1),
            1 => (format!("{banner}\n{side} {side} {}\n", given.len()), "", 1),
            _ => (format!("p asn {} {}\n{sources}", 2 * side, given.len()), "a ", side + 1),
        };
        let lines = given.iter().map(|((row, column), cost)| {
            format!("{mark}{} {} {cost}\n", row + 1, column + first_column)
        });
        Written::new(head + &String::from_iter(lines), costs, false, "--input-format sparse")
    }
}
