//! A core's configuration: its flags, their defaults and `wangnet.toml`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::board::{Board, DEEPEST_DISTRIBUTED, Family};
use super::job_list::JobList;
use crate::error::check_range;
use crate::hardware::registers::WORD_BITS;
use crate::job::Port;
use crate::network::Precision;
use crate::spec::{Abilities, Parameters, Tile};
use crate::{Error, Result};

/// The configuration's name in an output folder.
pub const FILE_NAME: &str = "wangnet.toml";
/// Version 2 added `on_chip` and `stream_bits`, and version 3 `jobs`.
const FORMAT_VERSION: u32 = 3;
const JOBS_VERSION: u32 = 3;
const LARGEST_FILE: u64 = 1 << 16;
const DEFAULT_SIZE: usize = 64;
const DEFAULT_TILE: Tile = Tile { rows: 4, columns: 4 };
const TURNS_BESIDE_SOLVER: usize = 4;
/// The valid clocks. The UART needs eight cycles for a bit.
pub const CLOCK_MHZ: std::ops::RangeInclusive<f64> = 24.0..=250.0;

/// How much of a solve the core does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum OnChip {
    /// Whole jobs, from a matrix to the pairs or the route, and the network too
    Solver,
    /// Only the network; a host prepares the costs and picks the pairs
    Network,
}

impl OnChip {
    pub fn of(core: &Parameters) -> Self {
        if core.can.takes_jobs() { Self::Solver } else { Self::Network }
    }
}

/// What a user chose, by flags or in a file. The rest gets defaults.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
pub struct Choices {
    #[cfg_attr(feature = "cli", arg(skip))]
    pub version: Option<u32>,
    /// The top module, and the prefix of all others [default: wangnet]
    #[cfg_attr(feature = "cli", arg(long))]
    pub name: Option<String>,
    /// The most rows or columns of a problem, 2 to 1024 [default: the board's, else FILE's, else 64]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub size: Option<usize>,
    /// Rows by columns of lanes [default: the board's, else 4x4]
    #[cfg_attr(feature = "cli", arg(long, value_name = "RxC"))]
    pub tile: Option<Tile>,
    /// Units that update column potentials; fewer than C save area [default: C; fewer on iCE40, and beside a board's solver]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub column_units: Option<usize>,
    /// Bits of a stored cost, 4 to 16 [default: 12]
    #[cfg_attr(feature = "cli", arg(long, value_name = "B"))]
    pub cost_bits: Option<u32>,
    /// Fractional bits of an activation, 4 to 12 [default: 12]
    #[cfg_attr(feature = "cli", arg(long, value_name = "B"))]
    pub activation_bits: Option<u32>,
    /// Entries in the sigmoid ROM: 16, 32, 64, 128 or 256 [default: 64]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub rom_size: Option<usize>,
    /// What the core does by itself [default: solver where it fits; network on the icebreaker]
    #[cfg_attr(feature = "cli", arg(long, value_name = "PART"))]
    pub on_chip: Option<OnChip>,
    /// What the solver answers and takes: any of pairs, tours, boxes and points [default: pairs,tours; pairs on a board; boxes for detections]
    #[cfg_attr(feature = "cli", arg(long, value_name = "LIST"))]
    pub jobs: Option<JobList>,
    /// Width of the solver's input stream: 32, 64, 128 or 256 [default: 32]
    #[cfg_attr(feature = "cli", arg(long, value_name = "B"))]
    pub stream_bits: Option<u32>,
    /// The board to build for
    #[cfg_attr(feature = "cli", arg(long))]
    pub board: Option<Board>,
    /// The board's core clock, 24 to 250 [default: the board's]
    #[cfg_attr(feature = "cli", arg(long, value_name = "MHZ"))]
    pub clock_mhz: Option<f64>,
}

/// A core with every choice made.
#[derive(Debug, Clone, PartialEq)]
pub struct Config {
    pub name: String,
    pub core: Parameters,
    /// The board, and the clock that was asked of it in MHz.
    pub target: Option<(Board, f64)>,
}

impl Choices {
    /// Reads a `wangnet.toml`.
    pub fn read(path: &Path) -> Result<Self> {
        use std::io::Read;
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
        let choices = match read {
            Err(cause) => Err(cause.to_string()),
            Ok(length) if length as u64 > LARGEST_FILE => {
                Err("too large for a configuration".into())
            }
            Ok(_) => crate::formats::decode(&bytes)
                .map_err(|cause| cause.to_string())
                .and_then(|text| Self::parse(&text)),
        };
        choices.map_err(|cause| Error::Input(format!("{}: {cause}", path.display())))
    }

    fn parse(text: &str) -> std::result::Result<Self, String> {
        let at = |span: Option<std::ops::Range<usize>>, message: &str| {
            let before = span.and_then(|span| text.get(..span.start)).unwrap_or("");
            format!(
                "line {}: {}",
                before.matches('\n').count() + 1,
                message.trim().replace('\n', "; ")
            )
        };
        type Entries = std::collections::BTreeMap<toml::Spanned<String>, toml::Value>;
        let entries: Entries =
            toml::from_str(text).map_err(|cause| at(cause.span(), cause.message()))?;
        let mut entries: Vec<_> = entries
            .into_iter()
            .map(|(key, value)| (key.get_ref().to_lowercase().replace('-', "_"), key.span(), value))
            .collect();
        // A newer format may have keys of its own, so its version is judged first.
        entries.sort_by_key(|(key, span, _)| (key != "version", span.start));

        let mut table = toml::Table::new();
        let mut choices = Self::default();
        for (key, span, mut value) in entries {
            let at = |message: String| at(Some(span.clone()), &message);
            check_key(&key).map_err(at)?;
            if let ("board" | "on_chip", toml::Value::String(word)) = (key.as_str(), &mut value) {
                word.make_ascii_lowercase();
            }
            if table.insert(key.clone(), value).is_some() {
                return Err(at(format!("`{key}` is given twice")));
            }
            choices = table
                .clone()
                .try_into()
                .map_err(|cause: toml::de::Error| at(format!("{key}: {}", cause.message())))?;
            // Units and clock are valid only beside a tile and a board, which flags may still give.
            let alone =
                Self { column_units: None, clock_mhz: None, ..choices.clone() }.resolve(None);
            alone.map_err(|cause| {
                at(cause.to_string().replace(&format!("--{}", key.replace('_', "-")), &key))
            })?;
            if choices.version.is_some_and(|version| !(1..=FORMAT_VERSION).contains(&version)) {
                return Err(at(format!(
                    "this release reads format versions 1 to {FORMAT_VERSION}; upgrade wangnet"
                )));
            }
        }
        // Version 1 had no solver, and a file did not have to give its version.
        if *choices.version.get_or_insert(1) == 1 && !choices.implies_solver() {
            choices.on_chip.get_or_insert(OnChip::Network);
        }
        Ok(choices)
    }

    /// These choices, with those of `file` where they are silent.
    pub fn over(self, file: Self) -> Self {
        // The file's units and clock were chosen for its own tile and board.
        let same_tile = self.tile.is_none() || self.tile == file.tile;
        let same_board = self.board.is_none() || self.board == file.board;
        let keeps_solver = self.on_chip != Some(OnChip::Network);
        let keeps_part = !self.implies_solver();
        Self {
            version: file.version,
            name: self.name.or(file.name),
            size: self.size.or(file.size),
            tile: self.tile.or(file.tile),
            column_units: self
                .column_units
                .or(file.column_units.filter(|_| same_tile && same_board)),
            cost_bits: self.cost_bits.or(file.cost_bits),
            activation_bits: self.activation_bits.or(file.activation_bits),
            rom_size: self.rom_size.or(file.rom_size),
            on_chip: self.on_chip.or(file.on_chip.filter(|_| keeps_part)),
            jobs: self.jobs.or(file.jobs.filter(|_| keeps_solver)),
            stream_bits: self.stream_bits.or(file.stream_bits.filter(|_| keeps_solver)),
            board: self.board.or(file.board),
            clock_mhz: self
                .clock_mhz
                .or(file.clock_mhz.filter(|_| same_board || file.board.is_none())),
        }
    }

    /// Whether they choose something that only a solver has.
    fn implies_solver(&self) -> bool {
        self.stream_bits.is_some() || self.jobs.is_some()
    }

    /// These choices with `jobs`, unless a flag or a file has settled what the core does.
    pub fn or_jobs(self, jobs: JobList) -> Self {
        let is_open = self.version.is_none() && self.on_chip != Some(OnChip::Network);
        Self { jobs: self.jobs.or(is_open.then_some(jobs)), ..self }
    }

    fn default_jobs(&self) -> JobList {
        let is_older = self.version.is_some_and(|version| version < JOBS_VERSION);
        let is_tight = self.board.is_some_and(|board| !board.has_room_for_tours());
        if is_tight || is_older { JobList::PAIRS } else { JobList::BOTH }
    }

    pub fn abilities(&self) -> Result<Abilities> {
        if let (Some(OnChip::Network), Some(jobs)) = (self.on_chip, self.jobs) {
            return Err(Error::Input(format!(
                "--jobs {jobs} is for a solver; the network alone answers no jobs"
            )));
        }
        let jobs = self.jobs.unwrap_or_else(|| self.default_jobs());
        match (self.on_chip, self.stream_bits) {
            (Some(OnChip::Network), None | Some(WORD_BITS)) => Ok(Abilities::NETWORK),
            (Some(OnChip::Network), Some(bits)) => Err(Error::Input(format!(
                "--stream-bits {bits} is for a solver; the network alone has {WORD_BITS}-bit streams"
            ))),
            (None, None) if self.is_for_ice40() && self.jobs.is_none() => Ok(Abilities::NETWORK),
            (_, bits) => Ok(jobs.abilities(bits.unwrap_or(WORD_BITS))),
        }
    }

    fn is_for_ice40(&self) -> bool {
        self.board.is_some_and(|board| board.family() == Family::Ice40)
    }

    /// These choices with the network alone, if they have a solver only by default.
    pub fn without_unasked_solver(&self) -> Option<Self> {
        let is_unasked = self.on_chip.is_none() && !self.implies_solver();
        (is_unasked && !self.is_for_ice40())
            .then(|| Self { on_chip: Some(OnChip::Network), ..self.clone() })
    }

    fn default_column_units(&self, core: &Parameters) -> usize {
        let valid = core.valid_column_units();
        if self.is_for_ice40() {
            // Without distributed RAM, each unit takes four block RAMs.
            return valid[0];
        }
        // On a board, shared units make room for the solver, whose jobs have too many rows to notice.
        let suits = |&column_units: &usize| {
            let shared = Parameters { column_units, ..*core };
            shared.turns() <= TURNS_BESIDE_SOLVER && shared.column_depth() <= DEEPEST_DISTRIBUTED
        };
        let is_tight = self.board.is_some() && core.can.takes_jobs();
        valid.into_iter().find(suits).filter(|_| is_tight).unwrap_or(core.tile.columns)
    }

    /// Fills in the defaults. `side` is the longer side of the problem at hand, if there is one.
    pub fn resolve(&self, side: Option<usize>) -> Result<Config> {
        let default = Precision::default();
        let precision = Precision {
            cost_bits: self.cost_bits.unwrap_or(default.cost_bits),
            activation_bits: self.activation_bits.unwrap_or(default.activation_bits),
            rom_size: self.rom_size.unwrap_or(default.rom_size),
        };
        let fitting =
            side.map(|side| side.clamp(*Parameters::SIZE.start(), *Parameters::SIZE.end()));
        let size =
            self.size.or(self.board.map(Board::default_size)).or(fitting).unwrap_or(DEFAULT_SIZE);
        let can = self.abilities()?;
        let suited = self.board.map(|board| board.default_tile(size, can));
        let tile = self.tile.or(suited).unwrap_or(DEFAULT_TILE);
        let mut core = Parameters { can, ..Parameters::new(size, tile, precision) };
        core.column_units = self.column_units.unwrap_or_else(|| self.default_column_units(&core));
        core.validate()?;

        let name = self.name.clone().unwrap_or_else(|| "wangnet".into());
        super::name::check(&name)?;
        if let Some(clock) = self.clock_mhz {
            check_range("--clock-mhz", clock, CLOCK_MHZ)?;
            self.board.ok_or(Error::Input("--clock-mhz needs --board".into()))?;
        }
        let target =
            self.board.map(|board| (board, self.clock_mhz.unwrap_or(board.default_clock_mhz(can))));
        Ok(Config { name, core, target })
    }
}

/// Refuses a key that no flag has, and suggests the nearest.
fn check_key(key: &str) -> std::result::Result<(), String> {
    let blank = serde_json::to_value(Choices::default()).unwrap_or_default();
    let keys = Vec::from_iter(blank.as_object().into_iter().flatten().map(|(key, _)| key.as_str()));
    if keys.contains(&key) {
        return Ok(());
    }
    let likeness = |known: &&&str| (strsim::jaro_winkler(key, known) * 1e6) as u32;
    let nearest = keys.iter().max_by_key(likeness).unwrap_or(&"size");
    Err(format!("unknown key {key:?}; did you mean `{nearest}`? The keys are {}", keys.join(", ")))
}

impl Config {
    /// The stream of `NAME_solver`, which a job needs.
    pub fn solver_port(&self) -> Result<Port> {
        Port::of_solver(&self.core)
            .ok_or_else(|| Error::Input("a job needs a core with --on-chip solver".into()))
    }

    /// The same for a tour.
    pub fn tour_port(&self) -> Result<Port> {
        let port = Port::of_solver(&self.core).filter(|_| self.core.can.tours);
        port.ok_or_else(|| Error::Input("a tour job needs a core with --jobs tours".into()))
    }

    pub fn solver_name(&self) -> String {
        format!("{}_solver", self.name)
    }

    pub fn choices(&self) -> Choices {
        let Parameters { size, tile, column_units, precision, can } = self.core;
        Choices {
            version: Some(FORMAT_VERSION),
            name: Some(self.name.clone()),
            size: Some(size),
            tile: Some(tile),
            column_units: Some(column_units),
            cost_bits: Some(precision.cost_bits),
            activation_bits: Some(precision.activation_bits),
            rom_size: Some(precision.rom_size),
            on_chip: Some(OnChip::of(&self.core)),
            jobs: JobList::of(can),
            stream_bits: Some(can.stream_bits().unwrap_or(WORD_BITS)),
            board: self.target.map(|(board, _)| board),
            clock_mhz: self.target.map(|(_, clock)| clock),
        }
    }

    /// The text of `wangnet.toml`.
    pub fn to_toml(&self) -> String {
        let settings = toml::to_string(&self.choices()).expect("plain values serialise");
        format!("# Reproduces this core: wangnet generate --config {FILE_NAME} -o DIR\n{settings}")
    }

    /// The flags that give this core.
    pub fn flags(&self) -> String {
        let Parameters { size, tile, column_units, precision, can } = self.core;
        let Precision { cost_bits, activation_bits, rom_size } = precision;
        let on_chip = match JobList::of(can).zip(can.stream_bits()) {
            Some((jobs, bits)) => format!("solver --jobs {jobs} --stream-bits {bits}"),
            None => "network".into(),
        };
        format!(
            "--name {} --size {size} --tile {tile} --column-units {column_units} \\\n    \
             --cost-bits {cost_bits} --activation-bits {activation_bits} --rom-size {rom_size} \\\n    \
             --on-chip {on_chip}",
            self.name
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_written_file_gives_the_same_core() {
        let choices =
            Choices { board: Some(Board::Icebreaker), cost_bits: Some(9), ..Choices::default() };
        let config = choices.resolve(Some(7)).unwrap();
        assert_eq!(Choices::parse(&config.to_toml()).unwrap().resolve(Some(900)), Ok(config));
    }

    #[test]
    fn letter_case_and_hyphens_do_not_matter() {
        let loose = Choices::parse("Cost-Bits = 9\r\nTILE = '2X3'\r\nboard = 'ULX3S-25F'\r\n");
        assert_eq!(loose, Choices::parse("cost_bits = 9\ntile = '2x3'\nboard = 'ulx3s-25f'"));
        assert_eq!(loose.unwrap().cost_bits, Some(9));
    }

    #[test]
    fn errors_name_the_line_and_the_cause() {
        for (text, expected) in [
            (
                "size = 8\ncostbits = 9",
                "line 2: unknown key \"costbits\"; did you mean `cost_bits`?",
            ),
            ("\ncost_bits = 40", "line 2: cost_bits must be from 4 to 16"),
            ("size = 'big'", "line 1: size: invalid type"),
            ("\n\ntile = '0x4'", "line 3: tile: a tile is RxC"),
            ("size = 8\nSize = 9", "line 2: `size` is given twice"),
            ("novelty = 1\nversion = 4", "line 2: this release reads format versions 1 to 3"),
            ("jobs = ['pairs', 'cubes']", "line 1: jobs: \"cubes\" is no kind of job; the jobs"),
            ("jobs = 'tour'", "line 1: jobs: \"tour\" is no kind of job; the jobs are pairs,"),
            ("jobs = []", "line 1: jobs: the list is empty"),
            ("jobs = 2", "line 1: jobs: expected a list"),
            ("on_chip = 'network'\njobs = ['tours']", "line 2: jobs tours is for a solver"),
            ("size = 8\nname = ", "line 2: "),
        ] {
            let message = Choices::parse(text).unwrap_err();
            assert!(message.starts_with(expected) && !message.contains('\n'), "{message}");
        }
    }

    #[test]
    fn flags_may_add_a_solver_to_a_file_or_take_it_away() {
        let stream_bits = |flags: &str, file: &str| {
            let flags: Choices = toml::from_str(flags).unwrap();
            let config = flags.over(Choices::parse(file).unwrap()).resolve(None).unwrap();
            assert_eq!(
                Choices::parse(&config.to_toml()).unwrap().resolve(None).as_ref(),
                Ok(&config)
            );
            config.core.can.stream_bits()
        };
        assert_eq!(stream_bits("", "version = 1"), None);
        assert_eq!(stream_bits("", "size = 8"), None);
        assert_eq!(stream_bits("", "version = 2"), Some(32));
        assert_eq!(stream_bits("board = 'icebreaker'", "version = 2"), None);
        assert_eq!(stream_bits("", "on_chip = 'Solver'"), Some(32));
        assert_eq!(stream_bits("on_chip = 'solver'", "version = 1"), Some(32));
        assert_eq!(
            stream_bits("stream_bits = 64", "on_chip = 'network'\nstream_bits = 32"),
            Some(64)
        );
        assert_eq!(
            stream_bits("on_chip = 'network'", "on_chip = 'solver'\nstream_bits = 128"),
            None
        );
        assert!(Choices::parse("on_chip = 'network'\nstream_bits = 64").is_err());
        assert!(Choices::parse("stream_bits = 48").unwrap_err().contains("[32, 64, 128, 256]"));
    }

    #[test]
    fn jobs_come_from_the_flags_or_else_the_file() {
        let jobs = |flags: &str, file: &str| {
            let flags: Choices = toml::from_str(flags).unwrap();
            JobList::of(flags.over(Choices::parse(file).unwrap()).abilities().unwrap())
        };
        assert_eq!(jobs("", "version = 3"), Some(JobList::BOTH));
        assert_eq!(jobs("", "version = 2"), Some(JobList::PAIRS));
        assert_eq!(jobs("", "on_chip = 'solver'"), Some(JobList::PAIRS));
        assert_eq!(jobs("", "jobs = 'Tours, pairs'"), Some(JobList::BOTH));
        assert_eq!(jobs("board = 'ulx3s-25f'", "version = 3"), Some(JobList::PAIRS));
        assert_eq!(jobs("jobs = 'tours'", "board = 'icebreaker'"), Some(JobList::TOURS));
        assert_eq!(jobs("jobs = 'pairs'", "jobs = ['tours']"), Some(JobList::PAIRS));
        assert_eq!(jobs("on_chip = 'network'", "jobs = ['tours']"), None);
    }

    #[test]
    fn only_a_solver_on_a_board_shares_column_units() {
        let units = |text: &str| {
            toml::from_str::<Choices>(text).unwrap().resolve(None).unwrap().core.column_units
        };
        assert_eq!(units("board = 'ulx3s-85f'\ntile = '8x16'"), 4);
        assert_eq!(units("board = 'ulx3s-85f'\ntile = '8x16'\nsize = 512"), 8);
        assert_eq!(units("board = 'ulx3s-85f'\non_chip = 'network'"), 16);
        assert_eq!(units("tile = '8x16'"), 16);
    }

    #[test]
    fn a_new_tile_drops_the_files_column_units() {
        let file = Choices::parse("tile = '1x8'\ncolumn_units = 8").unwrap();
        let flags = Choices { tile: "2x3".parse().ok(), ..Choices::default() };
        assert_eq!(flags.over(file).resolve(None).unwrap().core.column_units, 3);
    }
}
