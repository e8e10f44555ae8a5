//! Searches that are cut short, and readers that leave.

use super::*;

/// More than any machine finishes, so only a stop can end the search.
const ENDLESS: &str = "--json --problem tsp --polish none --routes 4000000000";

fn scattered_points() -> String {
    (0..60).map(|index| format!("{},{}\n", index * index * 37 % 101, index * 59 % 103)).collect()
}

fn assert_stopped(output: &Output, cause: &str) {
    let answer = json(output);
    assert_eq!(answer["stopped"], cause);
    assert_eq!(answer["tour"].as_array().unwrap().len(), 60);
    // One line, so no progress bar was drawn into the pipe.
    let note = notes(output);
    assert!(
        note.ends_with("best solution so far\n") && !note.trim_end().contains(char::is_control),
        "{note:?}"
    );
}

#[test]
fn a_time_limit_gives_the_best_so_far() {
    for limit in ["0", "0.5"] {
        let flags = format!("{ENDLESS} --time-limit {limit}");
        assert_stopped(&solve_piped(Path::new("."), &scattered_points(), &flags), "time_limit");
    }
    let answer = json(&solve(input("assign6.txt"), "--json --time-limit 0").output().unwrap());
    assert_eq!(answer["pairs"].as_array().unwrap().len(), 6);
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_gives_the_best_so_far() {
    const SIGINT_BIT: u64 = 1 << 1;
    let mut child = solve("-", &format!("{ENDLESS} --time-limit 60")).spawn().unwrap();
    child.stdin.take().unwrap().write_all(scattered_points().as_bytes()).unwrap();
    let id = child.id();
    let has_handler = || {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(caught.trim(), 16).unwrap() & SIGINT_BIT != 0
    };
    while !has_handler() {
        assert!(child.try_wait().unwrap().is_none(), "it ended without handling interrupts");
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {id}")]).status().unwrap().success()
    );
    assert_stopped(&child.wait_with_output().unwrap(), "interrupt");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = solve("-", "").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"1,2\n3,4\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), notes(&output)), (Some(0), String::new()));
}
