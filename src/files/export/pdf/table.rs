//! Tables whose cells wrap, and which can be drawn a page at a time.

use std::collections::VecDeque;

use super::fonts::Fonts;
use super::page::{Align, Page, Rect};
use super::style::{HAIRLINE, INK, Pen, SHADE, SMALL, Style};

const PADDING: [f32; 2] = [4.0, 3.0];
/// A row taller than this may be split over two pages.
const TALLEST_UNBROKEN: f32 = 250.0;

/// Paragraphs, one below the other.
#[derive(Clone, Default)]
pub struct Cell(Vec<(String, Style)>);

impl Cell {
    pub fn new(text: impl Into<String>, style: Style) -> Self {
        Self::default().and(text, style)
    }

    /// Empty text takes no room.
    pub fn and(mut self, text: impl Into<String>, style: Style) -> Self {
        self.0.push((text.into(), style));
        self
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    /// Takes this share of what the other columns leave.
    Text(f32),
    /// As wide as its widest cell, and set to the right.
    Number,
    /// So wide, and boxed for handwriting.
    Blank(f32),
}

#[derive(Clone)]
pub struct Table {
    columns: Vec<(&'static str, Column)>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(columns: impl Into<Vec<(&'static str, Column)>>) -> Self {
        Self { columns: columns.into(), rows: Vec::new() }
    }

    /// Cells left out at the end are empty.
    pub fn row(&mut self, cells: impl Into<Vec<Cell>>) {
        self.rows.push(cells.into());
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn lay_out(&self, fonts: &Fonts, width: f32) -> Layout {
        let header: Vec<_> =
            self.columns.iter().map(|column| Cell::new(column.0, SMALL.bold())).collect();
        let widths = self.widths(fonts, &header, width);
        let wrap_row = |cells: &Vec<Cell>| {
            let wrap = |(cell, width): (&Cell, &f32)| {
                let lines = |&(ref text, style): &(String, Style)| {
                    let lines = fonts.wrap(text, style, width - 2.0 * PADDING[0] + 0.1);
                    lines.into_iter().map(move |line| (line, style))
                };
                cell.0.iter().flat_map(lines).collect()
            };
            Row(cells.iter().zip(&widths).map(wrap).collect())
        };
        let (header, rows) = (wrap_row(&header), self.rows.iter().map(wrap_row).collect());
        Layout {
            columns: self.columns.iter().map(|column| column.1).zip(widths).collect(),
            header,
            rows,
        }
    }

    fn widths(&self, fonts: &Fonts, header: &[Cell], width: f32) -> Vec<f32> {
        let widest = |column: usize| {
            let cells = self.rows.iter().filter_map(|row| row.get(column)).chain([&header[column]]);
            let paragraphs = cells.flat_map(|cell| &cell.0);
            let widths = paragraphs
                .flat_map(|(text, style)| text.lines().map(|line| fonts.width(line, *style)));
            (widths.fold(0.0, f32::max) + 2.0 * PADDING[0] + 3.0)
                .min(width / self.columns.len() as f32 * 1.3)
        };
        let claim = |(index, (_, column)): (usize, &(_, Column))| match *column {
            Column::Text(share) => (0.0, share),
            Column::Number => (widest(index), 0.0),
            Column::Blank(width) => (width, 0.0),
        };
        let claims: Vec<(f32, f32)> = self.columns.iter().enumerate().map(claim).collect();
        let (fixed, shares) = claims.iter().fold((0.0, 0.0), |sum, c| (sum.0 + c.0, sum.1 + c.1));
        let per_share = (width - fixed).max(40.0) / f32::max(shares, 1e-3);
        claims.iter().map(|(fixed, share)| fixed + share * per_share).collect()
    }
}

/// The lines of each cell.
struct Row(Vec<Vec<(String, Style)>>);

impl Row {
    fn height(&self) -> f32 {
        let cells = self.0.iter().map(|lines| lines.iter().map(|line| line.1.line_height()).sum());
        cells.fold(0.0, f32::max) + 2.0 * PADDING[1]
    }

    /// Removes and returns the lines that fit into a height.
    fn take_top(&mut self, height: f32) -> Self {
        let top = |lines: &mut Vec<(String, Style)>| {
            let mut room = height - 2.0 * PADDING[1];
            let fits = |line: &&(String, Style)| {
                room -= line.1.line_height();
                room >= 0.0
            };
            let count = lines.iter().take_while(fits).count();
            lines.drain(..count).collect()
        };
        Self(self.0.iter_mut().map(top).collect())
    }
}

/// A table with its lines broken, less the rows that are already drawn.
pub struct Layout {
    columns: Vec<(Column, f32)>,
    header: Row,
    rows: VecDeque<Row>,
}

impl Layout {
    pub fn rows_left(&self) -> usize {
        self.rows.len()
    }

    pub fn height(&self) -> f32 {
        self.header.height() + self.rows.iter().map(Row::height).sum::<f32>()
    }

    /// Draws the header and the rows that fit, and returns the height below them.
    /// With `must_advance`, something is drawn even if a row has to be split.
    pub fn draw_some(&mut self, page: &mut Page, mut free: Rect, must_advance: bool) -> f32 {
        let top = free.top;
        free.top += self.header.height();
        let mut rows = Vec::new();
        while let Some(row) = self.rows.front_mut() {
            if row.height() > free.height() + 0.01 {
                let may_part = row.height() > TALLEST_UNBROKEN && free.height() > 60.0;
                if may_part || (must_advance && rows.is_empty()) {
                    rows.push(row.take_top(free.height()));
                }
                break;
            }
            free.top += row.height();
            rows.extend(self.rows.pop_front());
        }
        if rows.is_empty() {
            return top;
        }
        page.fill(Rect::new([free.left, top], free.width(), self.header.height()), SHADE);
        let top = self.draw_row(page, &self.header, Rect { top, ..free }, Pen::new(INK, 0.7));
        rows.iter().fold(top, |top, row| self.draw_row(page, row, Rect { top, ..free }, HAIRLINE))
    }

    fn draw_row(&self, page: &mut Page, row: &Row, free: Rect, rule: Pen) -> f32 {
        let (mut left, bottom) = (free.left, free.top + row.height());
        for (index, &(column, width)) in self.columns.iter().enumerate() {
            let (x, align) = match column {
                Column::Text(_) => (left + PADDING[0], Align::Left),
                Column::Number => (left + width - PADDING[0], Align::Right),
                Column::Blank(_) => (left + width / 2.0, Align::Centre),
            };
            let mut y = free.top + PADDING[1];
            for (line, style) in row.0.get(index).into_iter().flatten() {
                page.text([x, y + style.line_height() / 2.0], align, line, *style);
                y += style.line_height();
            }
            if matches!(column, Column::Blank(_)) {
                page.frame(Rect::new([left, free.top], width, row.height()), None, HAIRLINE);
            }
            left += width;
        }
        page.line([[free.left, bottom], [free.right, bottom]], rule);
        bottom
    }
}
