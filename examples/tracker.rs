//! A multi-object tracker on synthetic detections: `cargo run --release --example tracker`.
//!
//! In each frame, one solver matches the tracks' predicted positions with the detections. The cost
//! limit is the gate: a track with no detection nearby coasts, and a detection with no track nearby
//! starts a new one.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use wangnet::ndarray::Array2;
use wangnet::{Assignment, AssignmentSolver};

const OBJECTS: usize = 25;
const FRAMES: usize = 200;
/// The side of the square in which objects start, in pixels.
const FIELD: f64 = 600.0;
/// The farthest that a detection may lie from its track's prediction.
const GATE: f64 = 10.0;
/// A track is reported once it has had this many detections.
const CONFIRMING_HITS: u32 = 3;
/// A track ends when it has missed more frames than this in a row.
const MOST_MISSES: u32 = 4;

type Point = [f64; 2];

struct Motion {
    position: Point,
    velocity: Point,
}

impl Motion {
    fn advance(&mut self) {
        self.position = [0, 1].map(|axis| self.position[axis] + self.velocity[axis]);
    }
}

struct Detection {
    position: Point,
    /// The object that caused it, or `None` for clutter. Only the score looks at this.
    object: Option<usize>,
}

struct Track {
    id: usize,
    motion: Motion,
    hits: u32,
    misses: u32,
}

impl Track {
    /// An alpha-beta filter, which trusts a detection less as the track matures.
    fn correct(&mut self, seen: Point) {
        self.hits += 1;
        self.misses = 0;
        let weight = 1.0 / f64::from(self.hits.min(6));
        let Motion { position, velocity } = &mut self.motion;
        for axis in 0..2 {
            let surprise = seen[axis] - position[axis];
            position[axis] += 2.0 * weight * surprise;
            velocity[axis] += 3.0 * weight * weight * surprise;
        }
    }
}

struct Tracker {
    solver: AssignmentSolver,
    /// Kept, so that the solver allocates nothing from frame to frame.
    assignment: Assignment,
    tracks: Vec<Track>,
    started: usize,
}

impl Tracker {
    /// Takes one frame, and gives each confirmed track's id with the index of its detection.
    fn step(&mut self, detections: &[Detection]) -> wangnet::Result<Vec<(usize, usize)>> {
        self.tracks.iter_mut().for_each(|track| track.motion.advance());
        let shape = (self.tracks.len(), detections.len());
        let distances = Array2::from_shape_fn(shape, |(track, detection)| {
            let (expected, seen) =
                (self.tracks[track].motion.position, detections[detection].position);
            ((seen[0] - expected[0]).powi(2) + (seen[1] - expected[1]).powi(2)).sqrt()
        });
        self.solver.solve_into(distances.view(), &mut self.assignment)?;

        let mut reports = Vec::new();
        for &(track, detection) in &self.assignment.pairs {
            let track = &mut self.tracks[track];
            track.correct(detections[detection].position);
            if track.hits >= CONFIRMING_HITS {
                reports.push((track.id, detection));
            }
        }
        for &track in &self.assignment.unmatched_rows {
            self.tracks[track].misses += 1;
        }
        self.tracks.retain(|track| track.misses <= MOST_MISSES);
        for &detection in &self.assignment.unmatched_columns {
            let motion = Motion { position: detections[detection].position, velocity: [0.0; 2] };
            self.tracks.push(Track { id: self.started, motion, hits: 1, misses: 0 });
            self.started += 1;
        }
        Ok(reports)
    }
}

fn scatter(random: &mut Pcg64, centre: Point, reach: f64) -> Point {
    centre.map(|coordinate| coordinate + random.random_range(-reach..reach))
}

fn anywhere(random: &mut Pcg64) -> Point {
    scatter(random, [0.0; 2], FIELD / 2.0)
}

/// A detector that misses one object in ten, is off by up to a pixel, and reports some clutter.
fn detect(objects: &[Motion], random: &mut Pcg64) -> Vec<Detection> {
    let mut detections = Vec::new();
    for (object, motion) in objects.iter().enumerate() {
        if random.random_bool(0.9) {
            let position = scatter(random, motion.position, 1.0);
            detections.push(Detection { position, object: Some(object) });
        }
    }
    for _ in 0..random.random_range(0..4) {
        detections.push(Detection { position: anywhere(random), object: None });
    }
    detections.shuffle(random);
    detections
}

fn main() -> wangnet::Result<()> {
    let random = &mut Pcg64::seed_from_u64(0);
    let object =
        |_| Motion { position: anywhere(random), velocity: scatter(random, [0.0; 2], 2.0) };
    let mut objects: Vec<Motion> = (0..OBJECTS).map(object).collect();
    let solver = AssignmentSolver::new().cost_limit(GATE);
    let mut tracker =
        Tracker { solver, assignment: Assignment::default(), tracks: Vec::new(), started: 0 };

    let mut last_ids = [None; OBJECTS];
    let (mut seen, mut followed, mut switches) = (0, 0, 0);
    for frame in 1..=FRAMES {
        objects.iter_mut().for_each(Motion::advance);
        let detections = detect(&objects, random);
        seen += detections.iter().filter(|detection| detection.object.is_some()).count();
        let reports = tracker.step(&detections)?;
        for &(id, detection) in &reports {
            if let Some(object) = detections[detection].object {
                followed += 1;
                switches +=
                    usize::from(last_ids[object].replace(id).is_some_and(|last| last != id));
            }
        }
        if frame % 40 == 0 {
            println!(
                "frame {frame:3}: {} detections, {} on tracks",
                detections.len(),
                reports.len()
            );
        }
    }
    println!("followed {followed} of {seen} true detections; identity switches: {switches}");
    Ok(())
}
