//! Pages that fill from the top, with their titles and footers.

use super::fonts::Fonts;
use super::page::{Align, Page, Rect};
use super::style::{HAIRLINE, HEADING, NOTE, Style, TITLE};
use super::table::Table;
use super::words;
use crate::files::export::Paper;
use crate::model::Scenario;

const MARGIN: f32 = 38.0;
const FOOTER: f32 = 48.0;
pub const GAP: f32 = 12.0;
pub const HEADING_HEIGHT: f32 = 18.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Orientation {
    Portrait,
    Landscape,
}

pub struct Document<'a> {
    pub fonts: &'a Fonts,
    pub incident: String,
    /// Which re-plan it is, if it is one.
    pub revision: String,
    /// What is still free on the last page.
    pub free: Rect,
    /// When it was exported, so that a crew can tell the newer of two sheets.
    stamp: String,
    paper: Paper,
    pages: Vec<Page<'a>>,
    section: (String, Orientation),
}

impl<'a> Document<'a> {
    pub fn new(fonts: &'a Fonts, paper: Paper, scenario: &Scenario) -> Self {
        let (incident, stamp) = (words::incident(scenario), words::now(scenario));
        let (free, section) =
            (Rect::new([0.0; 2], 0.0, 0.0), (String::new(), Orientation::Portrait));
        Self {
            fonts,
            incident,
            revision: String::new(),
            stamp,
            free,
            paper,
            pages: Vec::new(),
            section,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.pages.is_empty()
    }

    /// Only after the first section has begun.
    pub fn page(&mut self) -> &mut Page<'a> {
        let last = self.pages.len() - 1;
        &mut self.pages[last]
    }

    /// Begins a page with a title, which is also its bookmark.
    pub fn section(&mut self, title: &str, subtitle: &str, orientation: Orientation) {
        self.section = (title.into(), orientation);
        self.blank_page();
        self.page().bookmark = Some(title.into());
        let Rect { left, top, .. } = self.free;
        let lines = self.fonts.wrap_within(title, TITLE, self.free.width(), 3);
        self.free.top = self.page().paragraph([left, top], &lines, TITLE);
        let lines = self.fonts.wrap_within(subtitle, NOTE, self.free.width(), 3);
        let top = self.free.top;
        self.free.top = self.page().paragraph([left, top], &lines, NOTE) + GAP;
    }

    /// For its bookmark and its further pages.
    pub fn rename_section(&mut self, name: String) {
        self.page().bookmark = Some(name.clone());
        self.section.0 = name;
    }

    pub fn next_page(&mut self) {
        self.blank_page();
        let title = self.fonts.shorten(&self.section.0, HEADING, self.free.width() - 80.0);
        self.heading(&format!("{title} (continued)"));
    }

    /// Takes a strip from the top of what is free, on a new page if need be.
    pub fn take(&mut self, height: f32) -> Rect {
        self.make_room(height);
        let strip = Rect { bottom: self.free.top + height, ..self.free };
        self.free.top = strip.bottom;
        strip
    }

    pub fn make_room(&mut self, height: f32) {
        if height > self.free.height() + 0.01 {
            self.next_page();
        }
    }

    pub fn gap(&mut self) {
        self.free.top += GAP;
    }

    /// A heading never stands alone at the foot of a page.
    pub fn heading(&mut self, text: &str) {
        self.make_room(HEADING_HEIGHT + 60.0);
        let strip = self.take(HEADING_HEIGHT);
        heading(self.page(), strip, text);
    }

    pub fn paragraph(&mut self, text: &str, style: Style) {
        for line in self.fonts.wrap(text, style, self.free.width()) {
            let strip = self.take(style.line_height());
            self.page().paragraph([strip.left, strip.top], &[line], style);
        }
    }

    /// A table goes on over as many pages as it needs, each with the header.
    pub fn table(&mut self, table: &Table) {
        let mut rest = table.lay_out(self.fonts, self.free.width());
        let mut is_fresh_page = false;
        loop {
            let free = self.free;
            self.free.top = rest.draw_some(self.page(), free, is_fresh_page);
            if rest.rows_left() == 0 {
                return self.gap();
            }
            self.next_page();
            is_fresh_page = true;
        }
    }

    pub fn into_pages(mut self) -> Vec<Page<'a>> {
        let count = self.pages.len();
        for (number, page) in (1..).zip(&mut self.pages) {
            let (right, y) = (page.size[0] - MARGIN, page.size[1] - FOOTER + 18.0);
            page.line([[MARGIN, y - 9.0], [right, y - 9.0]], HAIRLINE);
            let incident = words::dotted([self.revision.clone(), self.incident.clone()]);
            let incident = self.fonts.shorten(&incident, NOTE, right - MARGIN - 250.0);
            page.text([MARGIN, y], Align::Left, &incident, NOTE);
            page.text(
                [right, y],
                Align::Right,
                &format!("Relight, {} · page {number} of {count}", self.stamp),
                NOTE,
            );
        }
        self.pages
    }

    fn blank_page(&mut self) {
        let [short, long] = match self.paper {
            Paper::A4 => [595.28, 841.89],
            Paper::Letter => [612.0, 792.0],
        };
        let size =
            if self.section.1 == Orientation::Portrait { [short, long] } else { [long, short] };
        self.pages.push(Page { fonts: self.fonts, size, marks: Vec::new(), bookmark: None });
        self.free =
            Rect { left: MARGIN, top: MARGIN, right: size[0] - MARGIN, bottom: size[1] - FOOTER };
    }
}

/// At the top of `rect`. Returns what is left below it.
pub fn heading(page: &mut Page, rect: Rect, text: &str) -> Rect {
    page.text([rect.left, rect.top + 7.0], Align::Left, text, HEADING);
    Rect { top: rect.top + HEADING_HEIGHT, ..rect }
}
