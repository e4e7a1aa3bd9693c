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
