//! Imports run one way: each folder of `src` uses only those in the rows above its own.

use std::path::{Path, PathBuf};

/// Folders in one row do not use each other.
const LAYERS: [&[&str]; 11] = [
    &["model", "process"],
    &["travel", "network"],
    &["rules"],
    &["problem"],
    &["evaluate"],
    &["operation"],
    &["solver"],
    &["what_if"],
    &["files"],
    &["workspace", "cli", "library"],
    &["ui"],
];
const WINDOW_CRATES: [&str; 5] = ["egui", "eframe", "egui_plot", "walkers", "rfd"];

/// Tests may build their input with any layer.
fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let is_for_tests = |path: &Path| {
        let name = path.file_stem().unwrap();
        ["tests", "generators", "fuzz"].iter().any(|known| name == *known)
    };
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let sources = |path: PathBuf| if path.is_dir() { sources_in(&path) } else { vec![path] };
    paths.filter(|path| !is_for_tests(path)).flat_map(sources).collect()
}

/// The folders and window crates that a module so many levels below `src` names.
fn names_used(source: &str, depth: usize) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let code = lines.collect::<Vec<_>>().join(" ").replace(&"super::".repeat(depth), "crate::");
    let first_word = |text: &str| {
        text.trim_start()
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
            .unwrap()
            .to_owned()
    };
    let after_crate = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').map(first_word).collect(),
        None => vec![first_word(rest)],
    });
    let window = WINDOW_CRATES.iter().filter(|name| code.contains(&format!("{name}::")));
    after_crate.chain(window.map(|name| name.to_string())).collect()
}

fn may_use(folder: &str, name: &str) -> bool {
    let layer = |name: &str| LAYERS.iter().position(|layer| layer.contains(&name));
    let own = layer(folder).unwrap_or_else(|| panic!("give {folder} a place among the layers"));
    match name {
        "cli" | "library" => folder == name,
        _ if WINDOW_CRATES.contains(&name) => folder == "ui",
        _ => folder == name || layer(name).is_none_or(|other| other < own),
    }
}

#[test]
fn imports_run_one_way_and_only_the_window_knows_egui() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut wrong, mut seen) = (Vec::new(), 0);
    for path in sources_in(&src) {
        let inside = path.strip_prefix(&src).unwrap();
        let depth = inside.iter().count() - usize::from(inside.ends_with("mod.rs"));
        let Some(folder) = inside.parent().and_then(|parent| parent.iter().next()) else {
            continue;
        };
        for name in names_used(&std::fs::read_to_string(&path).unwrap().replace('\r', ""), depth) {
            seen += 1;
            if !may_use(folder.to_str().unwrap(), &name) {
                wrong.push(format!("{} uses {name}", inside.display()));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
    assert!(seen > 500, "only {seen} imports were found");
}

#[test]
fn every_way_to_write_an_import_is_seen() {
    let source = "use crate::{files, ui::View};\nuse super::super::cli;\nfn f(_: egui::Ui) {} // crate::model";
    assert_eq!(names_used(source, 2), ["files", "ui", "cli", "egui"]);
    assert!(
        may_use("ui", "workspace") && !may_use("solver", "files") && !may_use("cli", "workspace")
    );
}
