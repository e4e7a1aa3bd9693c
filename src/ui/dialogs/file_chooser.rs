//! Choosing a file: in the system's dialog, or by a typed path where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, TryRecvError};
use egui::{Context, Key, TextEdit, Ui};

use super::{Answer, buttons};
use crate::files::ending;
use crate::ui::app::App;
use crate::ui::view::View;
use crate::ui::widgets::form::{select_all, styled};
use crate::ui::widgets::{primary_button, warning_box, weak};
use crate::workspace::Workspace;

const FASTEST_PERSON: Duration = Duration::from_millis(700);

pub type WithFile = Box<dyn FnOnce(&mut App, &Context, PathBuf)>;
/// Each kind's name and its endings. A written file gets the very first if it has none of them.
type Kinds = &'static [(&'static str, &'static [&'static str])];

#[derive(Clone)]
pub struct FileRequest {
    title: &'static str,
    kinds: Kinds,
    writes: bool,
    /// Follows the scenario's name in the name that is offered.
    suffix: String,
}

impl FileRequest {
    pub fn to_read(title: &'static str, kinds: Kinds) -> Self {
        Self { title, kinds, writes: false, suffix: String::new() }
    }

    pub fn to_write(title: &'static str, kinds: Kinds) -> Self {
        Self { title, kinds, writes: true, suffix: String::new() }
    }

    pub fn with_suffix(self, suffix: String) -> Self {
        Self { suffix, ..self }
    }

    fn with_ending(&self, path: PathBuf) -> PathBuf {
        let mut endings = self.kinds.iter().flat_map(|(_, endings)| *endings).peekable();
        let usual = endings.peek().copied().filter(|_| self.writes);
        match usual.filter(|_| endings.all(|known| *known != ending(&path))) {
            Some(usual) => path.with_added_extension(usual),
            None => path,
        }
    }
}

enum SystemAnswer {
    Chosen(PathBuf),
    NothingAfter(Duration),
}

/// A missing system dialog answers just like Cancel. But a real one takes the window's focus, and
/// stays for as long as a person needs.
#[derive(Default)]
struct DialogSigns {
    had_focus: bool,
    lost_focus: bool,
}

impl DialogSigns {
    fn watch(&mut self, has_focus: bool) {
        self.had_focus |= has_focus;
        self.lost_focus |= self.had_focus && !has_focus;
    }

    fn was_cancelled(&self, after: Duration) -> bool {
        self.lost_focus && after >= FASTEST_PERSON
    }
}

pub struct FileChooser {
    request: FileRequest,
    then: Option<WithFile>,
    /// Where a relative path starts.
    folder: PathBuf,
    file_name: String,
    typed: String,
    /// The file that the planner has been warned is there already.
    to_replace: Option<PathBuf>,
    complaint: Option<String>,
    system: Option<Receiver<SystemAnswer>>,
    signs: DialogSigns,
    is_new: bool,
}

impl FileChooser {
    pub fn new(request: FileRequest, workspace: &Workspace, then: WithFile) -> Self {
        let own = workspace.document.path();
        let near = own.or(workspace.preferences.recent_files.first().map(PathBuf::as_path));
        let folder = near.and_then(Path::parent).map(Path::to_owned);
        let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let stem = own.and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into_owned());
        let stem = stem.unwrap_or_else(|| safe_file_name(&workspace.document.title()));
        let file_name = match request.writes {
            true => request.with_ending((stem + &request.suffix).into()).display().to_string(),
            false => String::new(),
        };
        Self {
            request,
            then: Some(then),
            typed: folder.join(&file_name).display().to_string(),
            folder,
            file_name,
            to_replace: None,
            complaint: None,
            system: None,
            signs: DialogSigns::default(),
            is_new: true,
        }
    }

    pub fn title(&self) -> &'static str {
        self.request.title
    }

    pub fn ask_the_system(&mut self, ctx: &Context) {
        let (request, window) = (self.request.clone(), ctx.clone());
        let (folder, file_name) = (self.folder.clone(), self.file_name.clone());
        let (sender, receiver) = crossbeam_channel::bounded(1);
        self.system = Some(receiver);
        self.signs.watch(ctx.input(|input| input.focused));
        std::thread::spawn(move || {
            let mut dialog = rfd::FileDialog::new().set_title(request.title).set_directory(folder);
            for (name, endings) in request.kinds {
                dialog = dialog.add_filter(*name, endings);
            }
            let asked = Instant::now();
            let path = match request.writes {
                true => dialog.set_file_name(file_name).save_file(),
                false => dialog.add_filter("All files", &["*"]).pick_file(),
            };
            let _ = sender.send(match path {
                Some(path) => SystemAnswer::Chosen(path),
                None => SystemAnswer::NothingAfter(asked.elapsed()),
            });
            window.request_repaint();
        });
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) -> Option<Answer> {
        self.signs.watch(ui.input(|input| input.focused));
        match self.system.as_ref().map(Receiver::try_recv) {
            Some(Err(TryRecvError::Empty)) => return self.wait_for_the_system(ui),
            Some(Ok(SystemAnswer::NothingAfter(time))) if self.signs.was_cancelled(time) => {
                return Some(Answer::Cancel);
            }
            Some(Ok(SystemAnswer::Chosen(path))) => {
                // The system has asked about replacing this name, but not one with an added ending.
                (self.typed, self.system) = (path.display().to_string(), None);
                self.to_replace = Some(path.clone());
                return self.accept(path);
            }
            _ => self.system = None,
        }
        self.ask_for_a_path(ui, view)
    }

    fn wait_for_the_system(&mut self, ui: &mut Ui) -> Option<Answer> {
        ui.label(weak("Choose the file in the dialog that has opened."));
        buttons(ui, |ui| {
            let cancel = ui.button("Cancel");
            if ui.button("Type a path instead").clicked() {
                self.system = None;
            }
            cancel.clicked().then_some(Answer::Cancel)
        })
    }

    fn ask_for_a_path(&mut self, ui: &mut Ui, view: &View) -> Option<Answer> {
        ui.label(weak("Type the file's path."));
        let response = ui.add(styled(TextEdit::singleline(&mut self.typed), ""));
        let response = response.accessible_name("File path");
        if response.changed() {
            (self.to_replace, self.complaint) = (None, None);
        }
        let is_entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if self.is_new {
            select_all(ui, response.id, &self.typed);
        }
        if std::mem::take(&mut self.is_new) || is_entered {
            response.request_focus();
        }
        if let Some(complaint) = &self.complaint {
            warning_box(ui, complaint);
        }
        let verb = match (self.request.writes, &self.to_replace) {
            (false, _) => "Open",
            (true, None) => "Save",
            (true, Some(_)) => "Replace",
        };
        let (confirm, cancel) =
            buttons(ui, |ui| (ui.add(primary_button(view.palette, verb)), ui.button("Cancel")));
        if confirm.clicked() || is_entered {
            return self.accept(self.typed_path());
        }
        cancel.clicked().then_some(Answer::Cancel)
    }

    fn typed_path(&self) -> PathBuf {
        let typed = Path::new(self.typed.trim().trim_matches('"'));
        let at_home = typed.strip_prefix("~").ok().zip(std::env::home_dir());
        at_home.map_or_else(|| self.folder.join(typed), |(rest, home)| home.join(rest))
    }

    fn accept(&mut self, given: PathBuf) -> Option<Answer> {
        let (path, writes) = (self.request.with_ending(given.clone()), self.request.writes);
        let complaint = if given.is_dir() {
            "That is a folder. Add the file's name.".to_owned()
        } else if !writes && !path.exists() {
            "There is no such file. Check the spelling.".to_owned()
        } else if writes && !path.parent().is_some_and(Path::is_dir) {
            "There is no such folder. Check the spelling.".to_owned()
        } else if writes && path.exists() && self.to_replace.as_ref() != Some(&path) {
            self.to_replace = Some(path.clone());
            format!("{} is there already. Replace it?", path.display())
        } else {
            return Some(Answer::File(path, self.then.take()?));
        };
        self.complaint = Some(complaint);
        None
    }
}

fn safe_file_name(title: &str) -> String {
    let safe = |c: char| if c.is_alphanumeric() || " -_".contains(c) { c } else { '-' };
    title.chars().take(60).map(safe).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_dialog_that_took_the_focus_and_some_time_was_cancelled() {
        let was_cancelled = |focus: &[bool], milliseconds| {
            let mut signs = DialogSigns::default();
            focus.iter().for_each(|&has_focus| signs.watch(has_focus));
            signs.was_cancelled(Duration::from_millis(milliseconds))
        };
        assert!(was_cancelled(&[true, false, true], 2000));
        assert!(!was_cancelled(&[true, true], 2000), "none, on a busy machine");
        assert!(!was_cancelled(&[false, false], 2000), "none, with no window manager");
        assert!(!was_cancelled(&[true, false], 50));
    }
}
