//! TSPLIB95 files of type TSP, ATSP and TOUR.

mod document;
mod nodes;
mod weights;

use document::{Document, Entry, split_keyword};
use nodes::Numbering;

use super::reading::{Found, Reading};
use super::text::content_lines;
use super::{Decimal, Format, ProblemKind, ReadOptions, number, sized};
use crate::problem::points::{Metric, Point, tour_through};
use crate::problem::{AssignmentProblem, Distance, Problem, TourProblem, tour_over};
use crate::quoting::quoted;
use crate::{Error, Result};

const COORDINATES: &str = "NODE_COORD_SECTION";
const WEIGHTS: &str = "EDGE_WEIGHT_SECTION";
const DISPLAY: &str = "DISPLAY_DATA_SECTION";
const FIXED_EDGES: &str = "FIXED_EDGES_SECTION";

/// How an `EDGE_WEIGHT_TYPE` makes whole distances from coordinates.
#[derive(Clone, Copy)]
struct Rule {
    metric: Metric,
    axes: usize,
    /// What a distance is multiplied by before it is rounded.
    scale: f64,
    round: fn(f64) -> f64,
}

const fn rule(metric: Metric, axes: usize, round: fn(f64) -> f64) -> Option<Rule> {
    Some(Rule { metric, axes, scale: 1.0, round })
}

const WEIGHT_TYPES: [(&str, Option<Rule>); 12] = [
    ("EXPLICIT", None),
    ("EUC_2D", rule(Metric::Euclidean, 2, f64::round)),
    ("EUC_3D", rule(Metric::Euclidean, 3, f64::round)),
    ("MAN_2D", rule(Metric::Manhattan, 2, f64::round)),
    ("MAN_3D", rule(Metric::Manhattan, 3, f64::round)),
    ("MAX_2D", rule(Metric::Maximum, 2, f64::round)),
    ("MAX_3D", rule(Metric::Maximum, 3, f64::round)),
    ("CEIL_2D", rule(Metric::Euclidean, 2, f64::ceil)),
    ("GEO", rule(Metric::Geographical, 2, |distance| (distance + 1.0).floor())),
    ("GEOM", rule(Metric::Metres, 2, |distance| (distance + 1.0).floor())),
    ("EXACT_2D", Some(Rule { metric: Metric::Euclidean, axes: 2, scale: 1e3, round: f64::round })),
    ("ATT", rule(Metric::PseudoEuclidean, 2, f64::ceil)),
];

/// Offers to read a file that has TSPLIB's keywords, or failing those its extension.
pub fn offer<'a>(text: &'a str, extension: &str, options: &'a ReadOptions) -> Option<Reading<'a>> {
    let is_own = options.format.map_or_else(|| recognises(text), |given| given == Format::Tsplib);
    if is_own {
        return Some(Reading::certain(|warnings| parse(text, options, warnings)));
    }
    let by_name = matches!(extension, "tsp" | "atsp") && !options.wants_tour();
    (by_name && options.layout().is_none() && !sized::has_sizes(text))
        .then(|| Reading::certain(|warnings| parse(text, options, warnings)))
}

/// Whether the first lines hold a keyword that no table would.
pub fn recognises(text: &str) -> bool {
    content_lines(text).take(100).any(|(_, line)| {
        let (keyword, value) = split_keyword(line);
        [COORDINATES, WEIGHTS, "TOUR_SECTION", "EDGE_WEIGHT_TYPE"].contains(&keyword.as_str())
            || keyword == "DIMENSION" && line.contains(':') && number::count(value).is_some()
    })
}

/// Refuses an oversized problem, given only the first lines of its file.
pub fn check_size(head: &str) -> Result<()> {
    let document = Document::parse(head)?;
    document.get("DIMENSION").map_or(Ok(()), |_| document.dimension().map(drop))
}

/// Reads a tour that visits each of `cities` cities once.
pub fn parse_tour(text: &str, cities: usize) -> Result<Vec<usize>> {
    nodes::tour(Document::parse(text)?.require("TOUR_SECTION")?, cities)
}

fn parse(text: &str, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Found> {
    options.refuse_columns("a TSPLIB file")?;
    let document = Document::parse(text)?;
    let declared_symmetric = match document.get("TYPE") {
        Some(_) => Some(document.choice("TYPE", &[("TSP", true), ("ATSP", false)])?),
        None => None,
    };
    let cities = document.dimension()?;
    document.allow_sections(&[COORDINATES, WEIGHTS, DISPLAY, FIXED_EDGES])?;
    warnings.extend(document.ignored.iter().map(|Entry { line, text }| {
        format!("line {line}: {} has no TSPLIB keyword and is ignored", quoted(text))
    }));
    let reader = Reader::new(&document, cities, options, warnings)?;
    let mut problem = reader.distances(options.distance, warnings)?;
    let fixed_edges = document.get(FIXED_EDGES).map(|section| reader.numbering.edges(section));
    let fixed_edges = fixed_edges.transpose()?.unwrap_or_default();

    if declared_symmetric == Some(true) && !problem.symmetric {
        warnings.push("TYPE is TSP, but the weights are asymmetric; read as ATSP".into());
    }
    // The fixed edges of an ATSP have a direction even if its distances have none.
    problem.symmetric &= declared_symmetric != Some(false) || fixed_edges.is_empty();
    problem.fixed_edges = fixed_edges;
    problem.name = document.get("NAME").map_or("", |name| name.text).into();
    let origin = match options.distance {
        Some(distance) => format!("{}, from TSPLIB", Metric::from(distance).description()),
        None => format!("TSPLIB's {} distances", document.require("EDGE_WEIGHT_TYPE")?.word()),
    };
    let problem = match options.problem {
        Some(ProblemKind::Assignment) => Problem::Assignment(relaxation(problem)?),
        _ => Problem::Tour(problem),
    };
    Ok(Found::new(problem, origin))
}

/// A document, and how its numbers are written.
struct Reader<'a> {
    document: &'a Document<'a>,
    numbering: Numbering,
    decimal: Decimal,
}

impl<'a> Reader<'a> {
    fn new(
        document: &'a Document<'a>,
        cities: usize,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let sections = [COORDINATES, DISPLAY, WEIGHTS].map(|name| document.get(name));
        let node_numbers = sections[..2].iter().flatten().copied().flat_map(nodes::first_words);
        let numbering = Numbering::of(node_numbers.map(|(_, word)| word), cities);
        if numbering.first == 0 {
            warnings.push("the nodes are numbered from 0, but a tour numbers them from 1".into());
        }
        let words = sections.into_iter().flatten().flat_map(Entry::words);
        let decimal =
            options.decimal.map_or_else(|| number::decimal_mark(words, false, warnings), Ok)?;
        Ok(Self { document, numbering, decimal })
    }

    fn points(&self, section: &str, axes: usize) -> Result<Option<Vec<Point>>> {
        let read = |section| self.numbering.points(section, axes, self.decimal);
        self.document.get(section).map(read).transpose()
    }

    fn distances(
        &self,
        instead: Option<Distance>,
        warnings: &mut Vec<String>,
    ) -> Result<TourProblem> {
        let document = self.document;
        let rule = document.choice("EDGE_WEIGHT_TYPE", &WEIGHT_TYPES)?;
        if rule.is_some() {
            document.require(COORDINATES)?;
            document.allow_sections(&[COORDINATES, DISPLAY, FIXED_EDGES])?;
        }
        let solid =
            document.get("NODE_COORD_TYPE").is_some_and(|kind| kind.word() == "THREED_COORDS");
        let nodes =
            self.points(COORDINATES, rule.map_or(2 + usize::from(solid), |rule| rule.axes))?;
        let display = self.points(DISPLAY, 2)?;

        let mut problem =
            match (instead.map(Metric::from), rule, nodes.as_ref().or(display.as_ref())) {
                (Some(metric), _, Some(points)) => {
                    metric.check(points)?;
                    tour_through(points, metric, |exact| exact)
                }
                (Some(_), _, None) => {
                    return Err(Error::Input(
                        "--distance needs coordinates, but there are none".into(),
                    ));
                }
                (None, Some(rule), Some(points)) => {
                    let problem =
                        tour_through(points, rule.metric, |exact| (rule.round)(rule.scale * exact));
                    warnings.extend(flattening(&problem, points, rule));
                    problem
                }
                _ => tour_over(weights::read(document, self.numbering.cities, self.decimal)?)?,
            };
        let view = rule.filter(|_| display.is_none()).map_or(Metric::Euclidean, |rule| rule.metric);
        problem.coordinates =
            display.or(nodes).map(|points| points.into_iter().map(|at| view.on_map(at)).collect());
        Ok(problem)
    }
}

/// A warning if rounding distorts the steps to near neighbours, which good tours are made of.
fn flattening(problem: &TourProblem, points: &[Point], rule: Rule) -> Option<String> {
    const TOLERATED_ERROR: f64 = 0.15;
    let (mut total, mut error) = (0.0, 0.0);
    for (from, row) in problem.distances.outer_iter().enumerate() {
        let elsewhere = row.iter().enumerate().filter(|&(to, _)| points[to] != points[from]);
        let (to, rounded) = elsewhere.min_by(|left, right| left.1.total_cmp(right.1))?;
        let exact = rule.scale * rule.metric.between(points[from], points[to]);
        total += exact;
        error += (rounded - exact).abs();
    }
    (error > TOLERATED_ERROR * total).then(|| {
        format!(
            "TSPLIB rounds distances to whole numbers, which changes those between neighbours by \
             {:.0} %; scale the coordinates up or pass --distance euclidean",
            100.0 * error / total
        )
    })
}

/// The assignment problem that gives each city a successor other than itself.
fn relaxation(problem: TourProblem) -> Result<AssignmentProblem> {
    if !problem.fixed_edges.is_empty() {
        return Err(Error::Input(format!("--problem assignment cannot honour {FIXED_EDGES}")));
    }
    let mut costs = problem.distances;
    costs.diag_mut().fill(f64::INFINITY);
    Ok(AssignmentProblem { name: problem.name, costs, ..AssignmentProblem::default() })
}
