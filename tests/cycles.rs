//! Modules in one folder do not import each other in a cycle, directly or through re-exports.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// These folders of `src`, with all folders inside them.
const CHECKED: [&str; 9] = [
    "travel",
    "network",
    "rules",
    "problem",
    "evaluate",
    "operation",
    "solver",
    "what_if",
    "files",
];
/// Tests may build their input with any module.
const FOR_TESTS: [&str; 3] = ["tests", "generators", "fuzz"];

/// From the crate's root, as in `["files", "import"]`.
type ModulePath = Vec<String>;
/// The source of each module.
type Modules = BTreeMap<ModulePath, String>;

fn read_modules(folder: &Path, parent: &[String], modules: &mut Modules) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.to_vec();
        module.extend((name != "mod").then(|| name.to_owned()));
        if FOR_TESTS.contains(&name) {
            continue;
        } else if path.is_dir() {
            read_modules(&path, &module, modules);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            modules.insert(module, std::fs::read_to_string(path).unwrap().replace('\r', ""));
        }
    }
}

/// Each name that a module's `use` lines bind, with its path from the crate's root.
fn imports(module: &[String], source: &str) -> Vec<(String, ModulePath)> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let code = format!(" {}", lines.collect::<Vec<_>>().join(" "));
    let mut found = Vec::new();
    for tree in code.split(" use ").skip(1).filter_map(|rest| Some(rest.split_once(';')?.0)) {
        let mut groups = vec![module.to_vec()];
        for piece in tree.split_inclusive(['{', '}', ',']) {
            let text = piece.trim_end_matches(['{', '}', ',']).trim();
            let (text, alias) = text.split_once(" as ").unwrap_or((text, ""));
            let mut path = groups.last().cloned().unwrap_or_default();
            for segment in text.split("::") {
                match segment {
                    "crate" => path.clear(),
                    "super" => drop(path.pop()),
                    "self" | "" => {}
                    name => path.push(name.to_owned()),
                }
            }
            if piece.ends_with('{') {
                groups.push(path);
            } else if let Some(last) = path.last().filter(|_| !text.is_empty()) {
                found.push((if alias.is_empty() { last } else { alias }.to_owned(), path));
            }
            if piece.ends_with('}') {
                groups.pop();
            }
        }
    }
    found
}

/// For each module, the modules in the same folder that it or a module inside it imports.
fn sibling_imports(modules: &Modules) -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
    let imports: BTreeMap<&[String], _> =
        modules.iter().map(|(module, source)| (&module[..], imports(module, source))).collect();
    let mut edges: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (module, paths) in &imports {
        for (_, path) in paths {
            let depth = module.iter().zip(path).take_while(|(a, b)| a == b).count();
            let (folder, Some(name)) = (&module[..depth], path.get(depth)) else { continue };
            let re_export = imports.get(folder).into_iter().flatten().find(|it| it.0 == *name);
            let path = re_export.map_or(path, |(_, path)| path);
            if let (Some(from), Some(to)) = (module.get(..=depth), path.get(..=depth))
                && from != to
                && to.starts_with(folder)
                && modules.contains_key(to)
            {
                edges.entry(from.to_vec()).or_default().insert(to.to_vec());
            }
        }
    }
    edges
}

fn modules_in_cycles(modules: &Modules) -> Vec<String> {
    let edges = sibling_imports(modules);
    let reaches_itself = |start: &&ModulePath| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![*start]);
        while let Some(module) = pending.pop() {
            pending.extend(edges.get(module).into_iter().flatten().filter(|&to| seen.insert(to)));
        }
        seen.contains(start)
    };
    edges.keys().filter(reaches_itself).map(|module| module.join("/")).collect()
}

#[test]
fn sibling_modules_form_no_cycle() {
    let mut modules = Modules::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    let count: usize = sibling_imports(&modules).values().map(BTreeSet::len).sum();
    assert!(count > 300, "only {count} imports between siblings were found");
    let mut in_cycles = modules_in_cycles(&modules);
    in_cycles.retain(|it| it.split_once('/').is_some_and(|(top, _)| CHECKED.contains(&top)));
    assert_eq!(in_cycles, [""; 0]);
}

#[test]
fn a_cycle_is_found_through_groups_re_exports_and_inner_modules() {
    let cycles = |last: &str| {
        let sources = [
            ("top", "pub use c::Inner as Thing;"),
            ("top/a", "use super::{b::{self, X}, d};"),
            ("top/b", ""),
            ("top/b/inner", "use crate::top::Thing; // use super::super::a;"),
            ("top/c", last),
            ("top/d", "use super::DefinedInTop;"),
        ];
        let path = |text: &str| text.split('/').map(str::to_owned).collect();
        modules_in_cycles(&sources.map(|(module, source)| (path(module), source.into())).into())
    };
    assert_eq!(cycles("use super::a::Y;"), ["top/a", "top/b", "top/c"]);
    assert_eq!(cycles("use super::d::Y;"), [""; 0]);
}
