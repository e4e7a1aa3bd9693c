//! The paths in a scenario: relative to its file on disk, and absolute in memory.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use crate::model::{Roads, Scenario, Travel};

pub fn make_absolute(scenario: &mut Scenario, scenario_file: &Path) {
    let folder = folder_of(scenario_file);
    for link in links(scenario) {
        // A path that was typed on Windows must work everywhere.
        let portable = PathBuf::from(link.to_string_lossy().replace('\\', "/"));
        let as_written = joined(&folder, link);
        *link = if as_written.exists() { as_written } else { joined(&folder, &portable) };
    }
}

pub fn made_relative<'a>(scenario: &'a Scenario, scenario_file: &Path) -> Cow<'a, Scenario> {
    let mut scenario = Cow::Borrowed(scenario);
    if scenario.basemap.is_some() || scenario.network.is_some() || scenario.travel.roads().is_some()
    {
        let folder = folder_of(scenario_file);
        links(scenario.to_mut()).for_each(|link| *link = relative(link, &folder));
    }
    scenario
}

fn links(scenario: &mut Scenario) -> impl Iterator<Item = &mut PathBuf> {
    let road_file = match &mut scenario.travel {
        Travel::Roads(roads) => Some(&mut roads.file),
        _ => None,
    };
    let network = scenario.network.iter_mut();
    let network =
        network.flat_map(|it| std::iter::once(&mut it.file).chain(&mut it.gis.customer_points));
    let links = road_file.into_iter().chain(&mut scenario.basemap).chain(network);
    links.filter(|link| !link.as_os_str().is_empty() && !Roads::is_built_in(link))
}

/// Without links, so that `..` leads where it seems to.
fn folder_of(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let folder = file.parent().unwrap_or(&file);
    // Windows resolves `..` before links, and its canonical paths are not fit to show.
    let canonical = if cfg!(windows) { None } else { folder.canonicalize().ok() };
    canonical.unwrap_or_else(|| folder.to_owned())
}

fn joined(folder: &Path, link: &Path) -> PathBuf {
    let (mut folder, mut link) = (folder, link.strip_prefix(".").unwrap_or(link));
    while let (Some(above), Ok(rest)) = (folder.parent(), link.strip_prefix("..")) {
        (folder, link) = (above, rest);
    }
    folder.join(link)
}

/// A file that shares no folder with the scenario will not move with it, and stays absolute.
fn relative(link: &Path, folder: &Path) -> PathBuf {
    let link = match link.file_name() {
        Some(name) if !link.starts_with(folder) => folder_of(link).join(name),
        _ => link.to_owned(),
    };
    let shared: Vec<_> =
        link.components().zip(folder.components()).take_while(|(a, b)| a == b).collect();
    let ups = folder.components().count() - shared.len();
    if ups > 0 && !shared.iter().any(|(part, _)| matches!(part, Component::Normal(_))) {
        return link.clone();
    }
    let downs = link.iter().skip(shared.len()).map(|part| part.to_string_lossy());
    std::iter::repeat_n("..".into(), ups).chain(downs).collect::<Vec<_>>().join("/").into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::{parse_scenario, read_scenario, read_text, write_scenario};
    use crate::model::GOTHENBURG;

    /// The paths as written after reading `a/town.ron` and saving it as `saved_as`.
    fn resaved(file: &str, saved_as: &str) -> (PathBuf, PathBuf) {
        let root = tempfile::tempdir().unwrap();
        let [from, to] = ["a/town.ron", saved_as].map(|name| root.path().join(name));
        for path in [&from, &to] {
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        }
        let text = format!("(format: 1, travel: roads(file: {file:?}), basemap: \"t.pmtiles\")");
        std::fs::write(&from, text).unwrap();
        let scenario = read_scenario(&from).unwrap();
        write_scenario(&to, &scenario).unwrap();
        assert_eq!(read_scenario(&to).unwrap(), scenario);
        let written = parse_scenario(&read_text(&to).unwrap()).unwrap();
        (written.travel.roads().unwrap().file.clone(), written.basemap.unwrap())
    }

    #[test]
    fn saving_elsewhere_keeps_pointing_at_the_same_files() {
        assert_eq!(resaved("r.osm", "a/copy.ron"), ("r.osm".into(), "t.pmtiles".into()));
        assert_eq!(resaved("./r.osm", "b/c.json"), ("../a/r.osm".into(), "../a/t.pmtiles".into()));
        assert_eq!(resaved("../maps/r.osm", "up.ron").0, Path::new("maps/r.osm"));
        assert_eq!(resaved("..\\maps\\r.osm", "up.ron").0, Path::new("maps/r.osm"));
    }

    #[test]
    fn built_in_roads_keep_their_name() {
        assert_eq!(resaved(GOTHENBURG, "b/c.ron").0, Path::new(GOTHENBURG));
    }
}
