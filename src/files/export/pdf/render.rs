//! From pages of marks to the bytes of a PDF.

use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::geom::{Path, PathBuilder, Point, Transform};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph, TextDirection};

use super::characters::{is_combining, printable};
use super::fonts::Fonts;
use super::page::{Mark, Page, Shape};
use super::style::{Colour, Pen, Style};
use crate::files::export::numbers::NO_BREAK;

pub fn render(pages: &[Page], title: &str) -> Result<Vec<u8>, String> {
    let (mut file, mut outline) = (krilla::Document::new(), Outline::new());
    for (index, page) in pages.iter().enumerate() {
        let settings = PageSettings::from_wh(page.size[0], page.size[1]).unwrap_or_default();
        draw(&mut file.start_page_with(settings).surface(), page.fonts, &page.marks);
        if let Some(bookmark) = &page.bookmark {
            let top = XyzDestination::new(index, Point::from_xy(0.0, 0.0));
            outline.push_child(OutlineNode::new(printable(bookmark), top));
        }
    }
    file.set_outline(outline);
    file.set_metadata(Metadata::new().title(printable(title)).creator("Relight".into()));
    file.finish().map_err(|error| format!("The PDF could not be put together: {error:?}."))
}

fn draw(surface: &mut Surface, fonts: &Fonts, marks: &[Mark]) {
    for mark in marks {
        match mark {
            Mark::Text { at, text, style } => {
                surface.set_fill(Some(fill(style.colour)));
                surface.set_stroke(None);
                draw_text(surface, fonts, *at, &text.replace(NO_BREAK, " "), *style);
            }
            Mark::Shape { shape, fill: colour, pen } => {
                surface.set_fill(colour.map(fill));
                surface.set_stroke(pen.map(stroke));
                path(shape).iter().for_each(|path| surface.draw_path(path));
            }
            Mark::Turned([x, y], angle, inside) => {
                surface.push_transform(&Transform::from_rotate_at(angle.to_degrees(), *x, *y));
                draw(surface, fonts, inside);
                surface.pop();
            }
            Mark::Clipped(rect, inside) => {
                let Some(outline) = path(&Shape::Rect(*rect)) else { continue };
                surface.push_clip_path(&outline, &FillRule::NonZero);
                draw(surface, fonts, inside);
                surface.pop();
            }
        }
    }
}

fn draw_text(surface: &mut Surface, fonts: &Fonts, [mut x, y]: [f32; 2], text: &str, style: Style) {
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let face = fonts.glyph(first, style.bold).face;
        let (run, after) = rest.split_at(run_end(fonts, rest, face, style.bold));
        let (start, font) = (Point::from_xy(x, y), fonts.font(face));
        if run.chars().any(|c| is_combining(c) || (is_joining(c) && face > 1)) {
            surface.draw_text(start, font, style.size, run, false, TextDirection::Auto);
        } else {
            // Shaping is slow, and these scripts do not need it.
            let glyph = |(index, character): (usize, char)| {
                let glyph = fonts.glyph(character, style.bold);
                let range = index..index + character.len_utf8();
                KrillaGlyph::new(GlyphId::new(glyph.id), glyph.advance, 0.0, 0.0, 0.0, range, None)
            };
            let glyphs: Vec<_> = run.char_indices().map(glyph).collect();
            surface.draw_glyphs(start, &glyphs, font, run, style.size, false);
        }
        x += fonts.width(run, style);
        rest = after;
    }
}

/// How far the text stays in one face. Words of a joining script stay together across spaces,
/// because they may run from right to left.
fn run_end(fonts: &Fonts, text: &str, face: usize, bold: bool) -> usize {
    let in_face = |character: char| fonts.glyph(character, bold).face == face;
    let goes_on = |rest: &str| rest.trim_start().starts_with(|c| is_joining(c) && in_face(c));
    let belongs = |&(index, character): &(usize, char)| {
        in_face(character)
            || is_combining(character)
            || (character == ' ' && goes_on(&text[index..]))
    };
    text.char_indices().skip(1).find(|entry| !belongs(entry)).map_or(text.len(), |(index, _)| index)
}

/// Hebrew, Arabic, and the scripts of South and Southeast Asia.
fn is_joining(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{11FF}' | '\u{1780}'..='\u{18AF}' | '\u{FB1D}'..='\u{FDFF}')
}

fn path(shape: &Shape) -> Option<Path> {
    let mut path = PathBuilder::new();
    match shape {
        Shape::Lines(lines) | Shape::Polygons(lines) => {
            for line in lines.iter().filter(|line| line.len() >= 2) {
                // Finer than any printer, and far shorter in the file.
                let round = |at: &[f32; 2]| at.map(|length| (length * 20.0).round() / 20.0);
                let [x, y] = round(&line[0]);
                path.move_to(x, y);
                line[1..].iter().map(round).for_each(|[x, y]| path.line_to(x, y));
                if matches!(shape, Shape::Polygons(_)) {
                    path.close();
                }
            }
        }
        &Shape::Circle([x, y], r) => {
            let k = 0.5523 * r;
            path.move_to(x + r, y);
            path.cubic_to(x + r, y + k, x + k, y + r, x, y + r);
            path.cubic_to(x - k, y + r, x - r, y + k, x - r, y);
            path.cubic_to(x - r, y - k, x - k, y - r, x, y - r);
            path.cubic_to(x + k, y - r, x + r, y - k, x + r, y);
            path.close();
        }
        Shape::Rect(rect) => {
            path.push_rect(krilla::geom::Rect::from_ltrb(
                rect.left,
                rect.top,
                rect.right,
                rect.bottom,
            )?);
        }
    }
    path.finish()
}

fn fill(Colour(red, green, blue): Colour) -> Fill {
    Fill {
        paint: rgb::Color::new(red, green, blue).into(),
        rule: FillRule::EvenOdd,
        ..Fill::default()
    }
}

fn stroke(pen: Pen) -> Stroke {
    let array: Vec<_> = pen.dash.iter().map(|length| length * pen.width).collect();
    Stroke {
        paint: fill(pen.colour).paint,
        width: pen.width,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        dash: (!array.is_empty()).then_some(StrokeDash { array, offset: 0.0 }),
        ..Stroke::default()
    }
}
