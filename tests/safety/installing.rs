//! The program with no file beside it.

use super::*;

#[test]
fn every_sample_is_written_solved_and_exported_in_an_empty_folder() {
    let shell = Shell::new();
    let list = shell.expect(0, "relight sample");
    let names: Vec<_> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names, ["tutorial", "town", "storm", "earthquake", "feeder", "week"]);
    for name in names {
        let script = format!(
            "relight sample {name} -o a.json
             relight solve a.json --iterations 1 --threads 1 -o plan.json
             relight sample {name} > a.ron
             relight export a.ron plan.json -o {name}.csv
             cat {name}.csv"
        );
        assert!(shell.expect(0, &script).lines().count() > 3, "{name}");
    }
}

#[test]
fn the_launcher_names_this_program_and_can_be_removed() {
    let shell = Shell::new();
    let script = "relight install-launcher; cd .local/share
        cat applications/relight.desktop icons/hicolor/scalable/apps/relight.svg";
    let files = shell.expect(0, script);
    let program = std::fs::canonicalize(env!("CARGO_BIN_EXE_relight")).unwrap();
    assert!(files.contains(&format!("Exec=\"{}\" %f", program.display())), "{files}");
    assert!(files.contains("Icon=relight") && files.contains("<svg"));
    assert_eq!(shell.expect(0, "relight install-launcher --remove >&-; find . -type f"), "");
}
