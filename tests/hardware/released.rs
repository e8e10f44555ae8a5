//! Files that releases wrote: version 1 by `96cd819`, and version 2 by `60c9fec`. Version 3 is today's.

use crate::{Folder, in_repository};

fn folder_with(file: &str) -> Folder {
    let folder = Folder::new();
    std::fs::copy(in_repository("tests/hardware/stored").join(file), folder.path(file)).unwrap();
    folder
}

/// Version 2 drives both tops of a 4x4 tile, with skewed banks and jobs that run the network.
#[test]
fn vectors_replay_whole_and_in_no_more_cycles_than_their_release_took() {
    for (file, released, cycles) in
        [("vectors-1.txt", [202, 2348], 10_576), ("vectors-2.txt", [226, 14_610], 77_384)]
    {
        let report = folder_with(file).json(&format!("verify --vectors {file}"));
        let counts = ["iterations", "compared"].map(|key| &report[key]);
        assert_eq!(counts, released.each_ref(), "{file}");
        assert!(report["simulated_cycles"].as_u64().unwrap() <= cycles, "{file}");
    }
}

#[test]
fn a_configuration_keeps_every_setting() {
    for (file, defaults) in [
        ("wangnet-1.toml", &["on_chip = \"network\"", "stream_bits = 32"][..]),
        ("wangnet-2.toml", &["jobs = [\"pairs\"]"]),
        ("wangnet-3.toml", &[]),
    ] {
        let folder = folder_with(file);
        folder.text(&format!("generate --config {file} -o out --no-verify"));
        let [stored, written] = [file, "out/wangnet.toml"].map(|file| folder.read(file));
        assert!(defaults.iter().all(|line| written.contains(line)), "{written}");
        let is_setting = |line: &&str| !line.starts_with("version") && !defaults.contains(line);
        let kept = written.lines().filter(is_setting);
        assert!(kept.eq(stored.lines().filter(is_setting)), "{written}");
    }
}
