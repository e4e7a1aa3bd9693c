//! Writes that cannot succeed.

use super::*;

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_whole() {
    let shell = Shell::with(&storm(200, 2));
    shell.expect(0, "echo precious > out.ron");
    let message = shell.expect(1, "trap '' XFSZ; ulimit -f 4; relight convert in.json -o out.ron");
    assert!(message.contains("too large for this disk"), "{message}");
    assert_eq!(shell.expect(0, "cat out.ron; ls -A"), "precious\nin.json\nout.ron\n");
}

#[test]
fn a_plan_that_meets_a_full_disk_is_kept_elsewhere() {
    let shell = Shell::with(&storm(5, 2));
    let message = shell.expect(1, "relight solve in.json --iterations 5 -o /dev/full");
    assert!(message.contains("the disk is full"), "{message}");
    let (_, kept) = message.split_once("The result is kept in ").unwrap();
    shell.expect(0, &format!("relight check in.json {kept}"));
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_search() {
    let shell = Shell::with(&storm(60, 4));
    shell.expect(0, "touch locked.json; chmod a-w locked.json");
    for command in ["solve in.json", "compare in.json --teams 3..4"] {
        for (output, cause) in [("gone/a.json", "does not exist"), ("locked.json", "read-only")] {
            let endless =
                format!("timeout 100 relight {command} --iterations 1000000000000 -o {output}");
            assert!(shell.expect(1, &endless).contains(cause));
        }
    }
}

#[test]
fn json_that_could_not_be_read_back_is_not_written() {
    let shell = Shell::new();
    let spot = r#"(id: "S", at: (x: 0, y: 0), work: 1, due: NaN)"#;
    shell.expect(
        0,
        &format!("echo '(format: 1, travel: straight_line(), spots: [{spot}])' > a.ron"),
    );
    assert!(shell.expect(1, "relight convert a.ron -o b.json").contains("infinite or NaN"));
    assert!(shell.expect(0, "relight convert a.ron -o b.ron; cat b.ron").contains("NaN"));
}

#[test]
fn a_file_that_another_program_holds_is_reported_as_that() {
    // Linux refuses to write to a running program, much as Windows does to an open workbook.
    let script = "cp $(type -P bash) plan.xlsx
        relight solve in.json --iterations 1 -o plan.json
        ./plan.xlsx -c 'relight export in.json plan.json -o plan.xlsx; exit $?'";
    let message = Shell::with(&storm(5, 2)).expect(1, script);
    assert!(message.contains("open in another program") && message.contains("Close it"));
}

#[test]
fn a_replaced_file_keeps_its_group_and_mode() {
    // Root may choose any group, and other users one of their own.
    let script = "touch out.ron; chmod 664 out.ron
        chgrp 4321 out.ron 2>/dev/null || chgrp $(id -G | awk '{print $NF}') out.ron
        stat -c '%g %a' out.ron; relight convert in.json -o out.ron; stat -c '%g %a' out.ron";
    let output = Shell::with(&storm(5, 2)).expect(0, script);
    let (before, after) = output.trim().split_once('\n').unwrap();
    assert_eq!(before, after);
}

#[test]
fn a_per_team_export_removes_its_own_outdated_files_and_no_others() {
    let shell = Shell::with(&storm(20, 5));
    let export = "relight solve in.json --iterations 5 -o plan.json
        relight export in.json plan.json --per-team -o out/go.csv";
    shell.expect(0, &format!("mkdir out; {export}; echo 'done at 14:05' >> out/go-T2.csv"));
    shell.expect(0, "echo mine > out/go-T3.csv; cp out/go-T1.csv out/go-copy.csv");

    // T4 has left the scenario, and only T0 has the skill for the work.
    let mut news = storm(1, 4);
    (news["spots"][0]["skill"], news["teams"][0]["skills"]) = (json!("cable"), json!(["cable"]));
    std::fs::write(shell.file("in.json"), news.to_string()).unwrap();
    let picked = shell.expect(0, &format!("{export} --team T0; ls out"));
    assert!(picked.contains("go-T1.csv") && picked.contains("go-T4.csv"), "{picked}");
    let message = shell.expect(0, export);
    for note in ["T1.csv was removed", "T4.csv was removed", "T2.csv is still", "T3.csv is still"] {
        assert!(message.contains(note), "{message}");
    }
    assert_eq!(shell.expect(0, "ls -A out"), "go-T0.csv\ngo-T2.csv\ngo-T3.csv\ngo-copy.csv\n");
}

#[test]
fn a_per_team_export_that_cannot_write_one_file_writes_none() {
    let shell = Shell::with(&storm(20, 3));
    let script = "mkdir out; touch out/go-T2.csv; chmod a-w out/go-T2.csv
        relight solve in.json --iterations 5 -o plan.json
        relight export in.json plan.json --per-team -o out/go.csv";
    assert!(shell.expect(1, script).contains("go-T2.csv"));
    assert_eq!(shell.expect(0, "ls out"), "go-T2.csv\n");
}
