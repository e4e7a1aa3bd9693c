//! The road map and the driving times on it, kept from one edit to the next, and the basemap.

mod closures;
mod router;
mod tile_file;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use closures::{add_closure, change_closure, remove_closure};
pub(super) use router::{Router, watched};
pub use tile_file::TileFile;

use super::{Edit, Notice, TaskKind, Workspace};
use crate::model::{self, Closure, Diagnostic, DiagnosticKind, Scenario, Travel};
use crate::travel::roads::RoadNetwork;

#[derive(Default)]
pub struct Roads {
    pub(super) router: Arc<Router>,
    /// What the map shows, with its file.
    pub(super) loaded: Option<(PathBuf, Arc<RoadNetwork>)>,
    basemap: Option<Basemap>,
}

struct Basemap {
    file: PathBuf,
    /// `None` until it has been opened.
    tiles: Option<Result<Arc<TileFile>, Diagnostic>>,
}

impl Workspace {
    /// The roads that the scenario drives on, once they are loaded.
    pub fn network(&self) -> Option<&Arc<RoadNetwork>> {
        let (file, network) = self.roads.loaded.as_ref()?;
        (self.document.scenario().travel.roads()?.file == *file).then_some(network)
    }

    /// Why the scenario's road file gave no roads.
    pub fn road_file_diagnostic(&self) -> Option<&Diagnostic> {
        self.diagnostics().iter().find(|diagnostic| {
            matches!(
                diagnostic.kind,
                DiagnosticKind::RoadFileMissing | DiagnosticKind::RoadFileUnreadable
            )
        })
    }

    /// Makes the scenario drive on this file. If it is unfit or cancelled, nothing changes.
    pub fn load_roads(&mut self, file: PathBuf) {
        if self.document.is_planar() {
            return self.fail(needs_the_globe("A road map"));
        }
        let file = std::path::absolute(&file).unwrap_or(file);
        // This task takes the place of a check that is under way.
        self.check_again();
        self.tasks.start(
            TaskKind::Roads,
            format!("Loading {}", file_name(&file)),
            move |reporter| {
                let router = Router::default();
                let network = watched(reporter, |watch| router.network(&file, watch))?;
                reporter.send(move |workspace| {
                    let notice = Notice::Done(format!("Driving on {}", file_name(&file)));
                    workspace.roads.router = Arc::new(router);
                    workspace.roads.loaded = Some((file.clone(), network));
                    // The roads may well be the old ones: timing the plan on them will tell.
                    let affects_plan =
                        !workspace.document.plan().is_some_and(|plan| plan.is_as_saved());
                    workspace.apply(Edit { affects_plan, ..drive_on(file) });
                    workspace.forget_diagnostics();
                    workspace.notice = Some(notice);
                });
                Ok(())
            },
        );
    }

    /// The scenario's basemap, or why it cannot be shown.
    pub fn basemap(&self) -> Option<&Result<Arc<TileFile>, Diagnostic>> {
        self.roads.basemap.as_ref()?.tiles.as_ref()
    }

    /// Draws this PMTiles file under the plan. If it is unfit, nothing changes.
    pub fn load_basemap(&mut self, file: PathBuf) {
        if self.document.is_planar() {
            return self.fail(needs_the_globe("A basemap"));
        }
        let file = std::path::absolute(&file).unwrap_or(file);
        self.tasks.start(TaskKind::Basemap, "Opening the basemap", move |reporter| {
            let tiles = Some(Ok(Arc::new(TileFile::open(&file)?)));
            reporter.send(move |workspace| {
                workspace.apply(set_basemap(Some(file.clone())));
                workspace.roads.basemap = Some(Basemap { file, tiles });
            });
            Ok(())
        });
    }

    /// Opens the basemap that the scenario names, and lets go of what it no longer needs.
    pub(super) fn follow_linked_files(&mut self) {
        let scenario = self.document.scenario();
        if scenario.travel.roads().is_none() && self.roads.loaded.take().is_some() {
            self.roads.router = Arc::default();
        }
        let is_opening = self.tasks.is_running(TaskKind::Basemap);
        self.roads.basemap.take_if(|known| {
            Some(&known.file) != scenario.basemap.as_ref() || (known.tiles.is_none() && !is_opening)
        });
        let Some(file) = scenario.basemap.clone() else { return };
        if self.roads.basemap.is_some() || is_opening {
            return;
        }
        self.roads.basemap = Some(Basemap { file: file.clone(), tiles: None });
        self.tasks.start(TaskKind::Basemap, "Opening the basemap", move |reporter| {
            let tiles = Some(TileFile::open(&file).map(Arc::new));
            reporter.send(|workspace| workspace.roads.basemap = Some(Basemap { file, tiles }));
            Ok(())
        });
    }

    /// The closure that is selected, with its index.
    pub fn selected_closure(&self) -> Option<(usize, &Closure)> {
        let closures = closures_of(self.shown().scenario());
        let index = self.selection.closure_among(closures.len())?;
        Some((index, closures.get(index)?))
    }

    pub fn select_closure(&mut self, index: usize) {
        self.selection.set_closure(index, closures_of(self.shown().scenario()).len());
    }
}

pub fn closures_of(scenario: &Scenario) -> &[Closure] {
    scenario.travel.roads().map_or(&[], |roads| &roads.closures)
}

pub fn set_basemap(file: Option<PathBuf>) -> Edit {
    let label = if file.is_some() { "Load basemap" } else { "Remove basemap" };
    Edit::new(label, |scenario| scenario.basemap = file).for_people()
}

/// What the planner knows a road map or a basemap by.
pub fn file_name(file: &Path) -> String {
    match file.to_str() {
        Some(model::GOTHENBURG) => "Gothenburg, built in".into(),
        Some(name) if let Some(name) = name.strip_prefix("builtin:") => format!("{name}, built in"),
        _ => file.file_name().unwrap_or(file.as_os_str()).to_string_lossy().into_owned(),
    }
}

/// Closures and factors stay when one road map takes the place of another.
fn drive_on(file: PathBuf) -> Edit {
    Edit::new("Load road map", |scenario| match &mut scenario.travel {
        Travel::Roads(roads) => roads.file = file,
        other => *other = Travel::Roads(model::Roads::new(file)),
    })
}

fn needs_the_globe(what: &str) -> Diagnostic {
    Diagnostic::new(
        format!("{what} needs latitudes and longitudes, and this scenario is on a plain grid."),
        "Start one on the real map with File > New.",
    )
}
