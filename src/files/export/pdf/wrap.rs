//! Fitting text into a width.

use super::characters::printable;
use super::fonts::Fonts;
use super::style::Style;

impl Fonts {
    /// Breaks at spaces, hyphens and between East Asian characters, and inside a word if it must.
    pub fn wrap(&self, text: &str, style: Style, width: f32) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.lines().map(printable) {
            let mut rest = paragraph.trim();
            while !rest.is_empty() {
                let (line, after) = rest.split_at(self.line_end(rest, style, width));
                lines.push(line.trim_end().to_owned());
                rest = after.trim_start();
            }
        }
        lines
    }

    /// One line, which ends in an ellipsis if the text is too long.
    pub fn shorten(&self, text: &str, style: Style, width: f32) -> String {
        let text = printable(text);
        if self.width(&text, style) <= width {
            return text;
        }
        let mut room = width - self.advance('…', style);
        let fits = |&character: &char| {
            room -= self.advance(character, style);
            room >= 0.0
        };
        text.chars().take_while(fits).collect::<String>().trim_end().to_owned() + "…"
    }

    /// At most so many lines.
    pub fn wrap_within(&self, text: &str, style: Style, width: f32, most: usize) -> Vec<String> {
        let mut lines = self.wrap(text, style, width);
        if lines.len() > most {
            let rest = lines.split_off(most - 1).join(" ");
            lines.push(self.shorten(&rest, style, width));
        }
        lines
    }

    fn line_end(&self, text: &str, style: Style, width: f32) -> usize {
        let (mut used, mut last_break, mut previous) = (0.0, None, None);
        for (index, character) in text.char_indices() {
            if previous.is_some_and(|previous| may_break(previous, character)) {
                last_break = Some(index);
            }
            used += self.advance(character, style);
            if used > width && index > 0 && character != ' ' {
                return last_break.unwrap_or(index);
            }
            previous = Some(character);
        }
        text.len()
    }
}

fn may_break(before: char, after: char) -> bool {
    let is_east_asian = |c: char| matches!(c, '\u{2E80}'..='\u{9FFF}' | '\u{FF00}'..='\u{FFEF}');
    let clings = "、。，．）」』ーっゃゅょッャュョ\u{3099}\u{309A}".contains(after)
        || "（「『".contains(before);
    before == ' '
        || (matches!(before, '-' | '/') && after.is_alphabetic())
        || ((is_east_asian(before) || is_east_asian(after)) && !clings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::export::pdf::style::BODY;

    #[test]
    fn wrapping_loses_nothing_and_keeps_within_the_width() {
        let fonts = Fonts::new(None).unwrap();
        let text = "Подстанция north-east of\r\nLlanfairpwllgwyngyllgogerychwyrndrobwll\tyard";
        let letters = |text: &str| text.replace(char::is_whitespace, "");
        for width in [12.0, 40.0, 75.0, 400.0] {
            let lines = fonts.wrap(text, BODY, width);
            assert!(lines.iter().all(|line| fonts.width(line, BODY) <= width), "{lines:?}");
            assert_eq!(letters(&lines.concat()), letters(text));
            assert!(fonts.width(&fonts.shorten(text, BODY, width), BODY) <= width);
        }
        assert_eq!(fonts.wrap("one two three", BODY, 40.0), ["one two", "three"]);
        assert_eq!(fonts.wrap("one\u{2028}two", BODY, 40.0), ["one two"]);
    }
}
