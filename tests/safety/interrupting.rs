//! Ctrl-C, SIGTERM and SIGHUP, as real signals, and the line of progress.

use std::process::{Child, Stdio};
use std::time::Duration;

use super::*;

const ENDLESS: &str = "--iterations 1000000000000 --threads 1";

/// Returns once the program is listening for Ctrl-C.
fn searching(shell: &Shell, arguments: &str) -> Child {
    started(shell, &format!("relight {arguments}"))
}

fn started(shell: &Shell, program: &str) -> Child {
    let mut command = shell.command(&format!("exec {program} {ENDLESS}"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let threads = format!("/proc/{}/task", child.id());
    let is_listener = |thread: std::fs::DirEntry| {
        std::fs::read(thread.path().join("comm")).is_ok_and(|name| name == b"ctrl-c\n")
    };
    while !std::fs::read_dir(&threads).unwrap().flatten().any(is_listener) {
        assert!(child.try_wait().unwrap().is_none(), "{:?}", child.wait_with_output());
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

fn signal(shell: &Shell, name: &str, child: &Child) {
    shell.expect(0, &format!("kill -{name} {}", child.id()));
}

fn interrupt(shell: &Shell, child: &Child) {
    signal(shell, "INT", child);
}

#[test]
fn sigterm_and_sighup_write_the_best_plan_though_nobody_listens() {
    for name in ["TERM", "HUP"] {
        let shell = Shell::with(&storm(60, 4));
        for (arguments, plan) in
            [("solve in.json", "plan.json"), ("replan in.json plan.json --at 90", "new.json")]
        {
            let mut child = searching(&shell, &format!("{arguments} -o {plan}"));
            (child.stdout, child.stderr) = (None, None);
            signal(&shell, name, &child);
            assert!(child.wait().unwrap().success(), "{name}: {arguments}");
            shell.expect(0, &format!("relight check in.json {plan}"));
        }
    }
}

#[test]
fn a_plan_for_a_terminal_that_has_gone_is_kept_and_named_in_the_log() {
    let shell = Shell::with(&storm(60, 4));
    let mut child = searching(&shell, "solve in.json");
    (child.stdout, child.stderr) = (None, None);
    signal(&shell, "HUP", &child);
    assert_eq!(child.wait().unwrap().code(), Some(1));
    let log = shell.expect(0, "cat .local/share/relight/relight.log");
    let (_, kept) = log.split_once("The result is kept in ").unwrap();
    shell.expect(0, &format!("relight check in.json {kept}"));
}

#[test]
fn under_nohup_a_search_still_ignores_sighup() {
    let shell = Shell::with(&storm(60, 4));
    let mut child = started(&shell, "nohup relight solve in.json -o plan.json");
    let ignored = shell.expect(0, &format!("grep SigIgn /proc/{}/status", child.id()));
    signal(&shell, "TERM", &child);
    assert!(child.wait().unwrap().success());
    let mask = u64::from_str_radix(ignored["SigIgn:".len()..].trim(), 16).unwrap();
    assert_eq!(mask & 1, 1, "SIGHUP is the lowest bit");
}

#[test]
fn ctrl_c_writes_the_best_plan_so_far_and_a_pipe_hears_nothing_else() {
    let shell = Shell::with(&storm(60, 4));
    for (arguments, plan) in
        [("solve in.json", "plan.json"), ("replan in.json plan.json --at 90", "new.json")]
    {
        let child = searching(&shell, &format!("{arguments} -o {plan}"));
        interrupt(&shell, &child);
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        assert!(
            shell.expect(0, &format!("relight check in.json {plan}")).contains("keeps every rule")
        );
    }
}

#[test]
fn ctrl_c_keeps_the_cases_that_are_compared_so_far() {
    let shell = Shell::with(&storm(60, 4));
    // A signal that comes before the first case has begun leaves nothing to keep.
    let after = |delay: u32| {
        let child = searching(&shell, "compare in.json --teams 3..6 -o teams.csv");
        std::thread::sleep(Duration::from_millis(50 << delay));
        interrupt(&shell, &child);
        child.wait_with_output().unwrap()
    };
    let output = (0..10).map(after).find(|output| output.status.success()).unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("Stopped early"));
    assert!(shell.expect(0, "tail -n +2 teams.csv").starts_with("3,"));
}

#[test]
fn a_second_ctrl_c_ends_it_at_once() {
    // Nobody reads the plan, which is larger than a pipe holds, so the program cannot finish.
    let shell = Shell::with(&storm(1000, 4));
    let mut child = searching(&shell, "solve in.json");
    while child.try_wait().unwrap().is_none() {
        interrupt(&shell, &child);
        std::thread::sleep(Duration::from_millis(300));
    }
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn long_commands_show_progress_on_a_terminal_only() {
    let shell = Shell::with(&storm(9, 2));
    shell.expect(0, "printf 'lat,lon\\n57,11\\n' > list.csv");
    for (arguments, words) in [
        ("solve in.json --iterations 20 -o plan.json", "Ctrl-C stops and keeps it"),
        ("compare in.json --teams 1..2 --iterations 20 -o teams.csv", "Cases with a plan"),
        ("bench in.json --iterations 20 --runs 1", "run 1 of 1"),
        ("matrix in.json -o out.json", "Writing out.json"),
        ("route builtin:gothenburg --from 57.7,11.96 --to 57.71,11.97", "the roads"),
        ("import list.csv -o out.json", "Importing list.csv"),
    ] {
        let on_terminal = format!("TERM=xterm script -qec 'relight {arguments}' /dev/null");
        assert!(shell.expect(0, &on_terminal).contains(words), "{arguments}");
        let piped = shell.expect(0, &format!("TERM=xterm relight {arguments}"));
        assert!(!piped.contains(words) && !piped.contains('\x1b'), "{piped}");
    }
}
