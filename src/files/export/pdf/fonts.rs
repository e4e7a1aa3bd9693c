//! The bundled typeface, and the computer's own fonts for the characters that it lacks.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use krilla::text::Font;
use rustc_hash::FxHashMap;
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

use super::characters::{is_combining, is_invisible};
use super::style::Style;
use crate::model::list_text;

/// Regular, then bold.
static BUNDLED: [&[u8]; 2] = [
    include_bytes!("../../../../assets/print/OpenSans-Regular.ttf"),
    include_bytes!("../../../../assets/print/OpenSans-Semibold.ttf"),
];

#[derive(Clone, Copy, Debug, Default)]
pub struct Glyph {
    pub face: usize,
    pub id: u32,
    /// In ems.
    pub advance: f32,
}

struct Face {
    font: Font,
    data: Arc<Vec<u8>>,
    index: u32,
    installed: Option<fontdb::ID>,
}

pub struct Fonts {
    faces: RefCell<Vec<Face>>,
    glyphs: RefCell<FxHashMap<(char, bool), Glyph>>,
    /// Read only once a character calls for them.
    installed: OnceCell<Installed>,
    missing: RefCell<BTreeSet<char>>,
    han_forms: &'static str,
}

impl Fonts {
    /// The time zone picks among the regional forms of Chinese characters.
    pub fn new(time_zone: Option<&str>) -> Result<Self, String> {
        let faces = BUNDLED.iter().map(|data| Face::new(data.to_vec(), 0, None));
        let faces = faces.collect::<Option<_>>().ok_or("The bundled font is damaged.")?;
        let han_forms = match time_zone.unwrap_or_default() {
            "Asia/Shanghai" | "Asia/Urumqi" | "Asia/Singapore" => "SC",
            "Asia/Taipei" | "Asia/Hong_Kong" | "Asia/Macau" => "TC",
            "Asia/Seoul" => "KR",
            _ => "JP",
        };
        let (glyphs, installed, missing) = Default::default();
        Ok(Self { faces: RefCell::new(faces), glyphs, installed, missing, han_forms })
    }

    pub fn font(&self, face: usize) -> Font {
        self.faces.borrow()[face].font.clone()
    }

    pub fn glyph(&self, character: char, bold: bool) -> Glyph {
        let mut glyphs = self.glyphs.borrow_mut();
        *glyphs.entry((character, bold)).or_insert_with(|| self.find(character, bold))
    }

    pub fn advance(&self, character: char, style: Style) -> f32 {
        self.glyph(character, style.bold).advance * style.size
    }

    pub fn width(&self, text: &str, style: Style) -> f32 {
        text.chars().map(|character| self.advance(character, style)).sum()
    }

    pub fn warning(&self) -> Option<String> {
        let missing = self.missing.borrow();
        let named = missing.iter().map(|&c| format!("{c} (U+{:04X})", u32::from(c)));
        (!missing.is_empty()).then(|| {
            format!(
                "No font on this computer has {}, so the PDF shows a question mark there. \
                 Install a font that does, such as one of the Noto family, and export again.",
                list_text(named)
            )
        })
    }

    fn find(&self, character: char, bold: bool) -> Glyph {
        let bundled = |character| self.glyph_in(usize::from(bold), character);
        // The shaper sets an accent on its letter, and `printable` deals with the others.
        if is_combining(character) || is_invisible(character) {
            return Glyph::default();
        }
        let character = if character.is_control() { ' ' } else { character };
        let found = bundled(character).or_else(|| self.find_installed(character, bold));
        found.unwrap_or_else(|| {
            self.missing.borrow_mut().insert(character);
            bundled(char::REPLACEMENT_CHARACTER).unwrap_or_default()
        })
    }

    fn find_installed(&self, character: char, bold: bool) -> Option<Glyph> {
        let installed = self.installed.get_or_init(|| Installed::load(self.han_forms));
        installed.having(character, bold).find_map(|id| {
            let loaded = self.faces.borrow().iter().position(|face| face.installed == Some(id));
            let face = loaded.or_else(|| {
                let read = |data: &[u8], index| Face::new(data.to_vec(), index, Some(id));
                self.faces.borrow_mut().push(installed.database.with_face_data(id, read)??);
                Some(self.faces.borrow().len() - 1)
            });
            self.glyph_in(face?, character)
        })
    }

    fn glyph_in(&self, face: usize, character: char) -> Option<Glyph> {
        let faces = self.faces.borrow();
        let font = FontRef::from_index(&faces[face].data, faces[face].index).ok()?;
        let id = font.charmap().map(character).filter(|id| id.to_u32() != 0)?;
        font.outline_glyphs().get(id)?;
        let advance =
            font.glyph_metrics(Size::unscaled(), LocationRef::default()).advance_width(id)?;
        Some(Glyph { face, id: id.to_u32(), advance: advance / faces[face].font.units_per_em() })
    }
}

impl Face {
    fn new(data: Vec<u8>, index: u32, installed: Option<fontdb::ID>) -> Option<Self> {
        let data = Arc::new(data);
        Some(Self { font: Font::new(Arc::clone(&data).into(), index)?, data, index, installed })
    }
}

#[derive(Default)]
struct Installed {
    database: fontdb::Database,
    /// The faces for regular and for bold text, best first.
    preferred: [Vec<fontdb::ID>; 2],
    /// Sorted, and read when first asked for.
    characters: FxHashMap<fontdb::ID, OnceCell<Vec<u32>>>,
}

impl Installed {
    fn load(han_forms: &str) -> Self {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        let preferred = [400, 700].map(|weight| {
            let mut faces: Vec<_> = database.faces().collect();
            faces.sort_by_cached_key(|face| {
                let name = &face.post_script_name;
                let family = face.families.first().map_or("", |family| &family.0);
                let is_sans =
                    ["Sans", "Gothic", "UI", "Arial"].iter().any(|word| family.contains(word));
                let is_plain = face.style == fontdb::Style::Normal && !name.contains("Mono");
                let fit = (face.weight.0.abs_diff(weight), !family.ends_with(han_forms));
                // Apple's font of last resort has a placeholder for every character.
                (name.contains("LastResort"), !is_plain, !is_sans, fit, name.clone())
            });
            faces.iter().map(|face| face.id).collect()
        });
        let characters = database.faces().map(|face| (face.id, OnceCell::new())).collect();
        Self { database, preferred, characters }
    }

    fn having(&self, character: char, bold: bool) -> impl Iterator<Item = fontdb::ID> {
        let read = |data: &[u8], index| {
            let font = FontRef::from_index(data, index).ok()?;
            let mut codes: Vec<u32> = font.charmap().mappings().map(|(code, _)| code).collect();
            codes.sort_unstable();
            Some(codes)
        };
        self.preferred[usize::from(bold)].iter().copied().filter(move |&id| {
            let codes = self.characters[&id].get_or_init(|| {
                self.database.with_face_data(id, read).flatten().unwrap_or_default()
            });
            codes.binary_search(&character.into()).is_ok()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::export::pdf::style::BODY;

    #[test]
    fn without_installed_fonts_latin_and_cyrillic_print_and_the_rest_is_named() {
        let fonts = Fonts::new(None).unwrap();
        fonts.installed.get_or_init(Installed::default);
        assert!(
            fonts.width("Göteborg, Łódź, İzmir, Đà Nẵng, Київ,\t\u{202E}Αθήνα\n", BODY.bold())
                > 150.0
        );
        assert_eq!(fonts.warning(), None);
        assert!(fonts.width("変", BODY) > 0.0);
        assert!(fonts.warning().unwrap().contains("変 (U+5909)"));
    }
}
