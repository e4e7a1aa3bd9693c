//! An OpenDSS model: a script, with the scripts and the coordinates that it includes.

mod circuit;
mod commands;
mod coordinates;
mod graph;
mod syntax;
mod vocabulary;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::placing::Unplaced;
use super::source::{MOST_ELEMENTS, Sources, find, quoted, too_large, unreadable};
use crate::model::Diagnostic;
use circuit::Place;
use commands::{Editor, MOST_BULK_STEPS};
use coordinates::Coordinates;
use syntax::{Parameter, parameters, starts_with_any};
use vocabulary::{COMMANDS, OPTIONS};

const DEEPEST_INCLUDE: usize = 40;
const LONGEST_VARIABLE: usize = 1000;
const CHECK: &str = "Correct it if it changes who is connected.";

struct Script<'a> {
    sources: &'a mut Sources,
    editor: Editor,
    coordinates: Coordinates,
    variables: HashMap<String, String>,
    /// Where relative paths start.
    folder: PathBuf,
    /// The files that are being read, the outermost first.
    includers: Vec<PathBuf>,
}

pub fn read(file: &Path, sources: &mut Sources) -> Result<Unplaced, Diagnostic> {
    let (editor, coordinates, variables, folder, includers) = Default::default();
    let mut script = Script { sources, editor, coordinates, variables, folder, includers };
    script.read(file)?;
    if !script.editor.has_circuit {
        let remedy = "Choose the model's master file, which has `New Circuit`.";
        return Err(unreadable(file.display(), "It defines no circuit", remedy));
    }
    graph::of(script.editor.circuit, script.coordinates, file, script.sources)
}

fn identity(file: &Path) -> PathBuf {
    file.canonicalize().unwrap_or_else(|_| file.to_owned())
}

impl Script<'_> {
    fn read(&mut self, file: &Path) -> Result<(), Diagnostic> {
        let text = self.sources.text(file)?;
        self.folder = file.parent().unwrap_or(file).to_owned();
        self.includers.push(identity(file));
        let (mut place, mut comment) = (Place { file: file.into(), line: 0 }, None);
        for line in text.lines().map(str::trim_start) {
            place.line += 1;
            if comment.is_some() || line.starts_with("/*") {
                comment = comment.or(Some(place.clone())).filter(|_| !line.contains("*/"));
                continue;
            }
            self.read_line(line, &place)?;
            for problem in self.editor.problems.drain(..) {
                self.sources.warn(&place, problem, CHECK);
            }
            if self.editor.circuit.objects.len() > MOST_ELEMENTS {
                return Err(too_large(place, format!("{MOST_ELEMENTS} elements")));
            } else if self.editor.bulk_steps > MOST_BULK_STEPS {
                return Err(too_large(place, format!("{MOST_BULK_STEPS} changes by BatchEdit")));
            }
        }
        if let Some(start) = comment {
            let problem = "This comment has no end, so the rest of the file is left out";
            self.sources.warn(start, problem, "End it with */.");
        }
        self.includers.pop();
        Ok(())
    }

    fn read_line(&mut self, line: &str, place: &Place) -> Result<(), Diagnostic> {
        let continued = line.strip_prefix('~');
        let mut all = parameters(continued.unwrap_or(line));
        let values: Vec<_> = all.iter().map(|it| self.substituted(it.value)).collect();
        for (parameter, value) in all.iter_mut().zip(&values) {
            parameter.value = value.as_deref().unwrap_or(parameter.value);
        }
        match all.split_first() {
            _ if continued.is_some() => self.editor.more(&all),
            None => {}
            Some((Parameter { name: Some(path), .. }, _)) => self.editor.assign(path, &all),
            Some((first, rest)) => self.command(first.value, rest, place)?,
        }
        Ok(())
    }

    /// A variable's name ends at a dot, so that nodes can follow that of a bus.
    fn substituted(&self, value: &str) -> Option<String> {
        let end = value.starts_with('@').then(|| value.find(['.', '^']).unwrap_or(value.len()))?;
        let known = self.variables.get(&value[..end].to_lowercase())?;
        Some(format!("{known}{}", &value[end..]))
    }

    fn command(&mut self, word: &str, all: &[Parameter], place: &Place) -> Result<(), Diagnostic> {
        let (first, rest) =
            all.split_first().map_or(("", all), |(first, rest)| (first.value, rest));
        let (editor, command) = (&mut self.editor, COMMANDS.find(word));
        match command.unwrap_or_default() {
            "new" => editor.new_object(first, rest, place),
            "edit" => {
                editor.select(first);
                editor.more(rest);
            }
            "more" | "m" | "~" => editor.more(all),
            "select" => _ = editor.select(first),
            "enable" | "disable" => editor.enable(first, command == Some("enable")),
            "open" | "close" => editor.switch(first, rest, command == Some("open")),
            "batchedit" => editor.batch_edit(first, rest),
            "clear" | "clearall" => {
                *editor = Editor::default();
                self.coordinates = Coordinates::default();
            }
            "redirect" | "compile" => self.include(first, command == Some("compile"), place)?,
            "buscoords" => self.read_coordinates(first, false, place)?,
            "latlongcoords" => self.read_coordinates(first, true, place)?,
            "setbusxy" => editor.problems.extend(self.coordinates.set(all).err()),
            "cd" => self.change_folder(first),
            "set" | "solve" => all.iter().for_each(|option| self.set_option(option)),
            "var" => self.set_variables(all),
            "remove" | "reduce" | "obfuscate" | "doscmd" => {
                editor.problems.push(format!("The command {} is not carried out", quoted(word)));
            }
            "" => editor.problems.push(format!("The command {} is not understood", quoted(word))),
            // The others solve, report or draw.
            _ => {}
        }
        Ok(())
    }

    fn set_variables(&mut self, all: &[Parameter]) {
        for (name, value) in all.iter().filter_map(|it| Some((it.name?, it.value))) {
            if value.len() > LONGEST_VARIABLE {
                self.editor.problems.push(format!("{} is too long, and is left out", quoted(name)));
            } else {
                self.variables.insert(name.to_lowercase(), value.to_owned());
            }
        }
    }

    fn set_option(&mut self, &Parameter { name, value }: &Parameter) {
        match name.and_then(|name| OPTIONS.find(name)).unwrap_or_default() {
            "type" | "class" => self.editor.set_class(value),
            "element" | "object" => _ = self.editor.select(value),
            "allowduplicates" => self.editor.allows_duplicates = starts_with_any(value, "yt"),
            "datapath" => self.change_folder(value),
            _ => {}
        }
    }

    fn change_folder(&mut self, written: &str) {
        match find(&self.folder, written, Path::is_dir) {
            Some((folder, _)) => self.folder = folder,
            None => self.editor.problems.push(format!(
                "There is no folder {}, so files are still sought in the same one",
                quoted(written)
            )),
        }
    }

    fn locate(&mut self, written: &str, place: &Place) -> Option<PathBuf> {
        let find = |written: &str| find(&self.folder, written, Path::is_file);
        let (file, is_guess) = find(written).or_else(|| find(&format!("{written}.dss")))?;
        if is_guess {
            let problem =
                format!("{} is not there, so {} is read instead", quoted(written), file.display());
            self.sources.warn(place, problem, "Write the path relative to this file.");
        }
        Some(file)
    }

    /// After `Compile`, relative paths go on starting from the included file.
    fn include(&mut self, written: &str, stays: bool, place: &Place) -> Result<(), Diagnostic> {
        let name = quoted(written);
        let file = self.locate(written, place).ok_or_else(|| {
            let problem = format!(
                "It includes {name}, but there is no such file in {}",
                identity(&self.folder.join(".")).display()
            );
            unreadable(
                place,
                problem,
                "Copy the whole model with its folders, or correct the path.",
            )
        })?;
        if self.includers.contains(&identity(&file)) {
            let problem = format!("It includes {name}, which leads back here in a loop");
            return Err(unreadable(place, problem, "Remove one of the includes."));
        } else if self.includers.len() >= DEEPEST_INCLUDE {
            return Err(too_large(place, format!("{DEEPEST_INCLUDE} includes within each other")));
        }
        let folder = self.folder.clone();
        self.read(&file)?;
        if !stays {
            self.folder = folder;
        }
        Ok(())
    }

    fn read_coordinates(
        &mut self,
        written: &str,
        is_lat_lon: bool,
        place: &Place,
    ) -> Result<(), Diagnostic> {
        match self.locate(written, place) {
            Some(file) => self.coordinates.read(&file, is_lat_lon, self.sources)?,
            None => {
                let problem =
                    format!("There is no file {}, so its buses have no position", quoted(written));
                self.sources.warn(place, problem, "Copy it with the model, or correct the path.");
            }
        }
        Ok(())
    }
}
