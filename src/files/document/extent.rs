//! Measures RON or JSON before it is parsed, which takes many times the memory of the text.
//!
//! It only counts. Whatever else is wrong with the text is left for the parser to name.

use crate::model::Scenario;

const DEEPEST: usize = 64;
const LONGEST_LIST: usize = 1_000_000;
/// For one name, note or number.
const LONGEST_WORD: usize = 16 << 20;

/// An open bracket.
struct Level<'a> {
    /// The field that it belongs to.
    field: &'a [u8],
    is_list: bool,
    entries: usize,
}

#[derive(Default)]
struct Extent<'a> {
    open: Vec<Level<'a>>,
    arrows: usize,
    corners: usize,
}

pub fn check(text: &str) -> Result<(), String> {
    let (mut rest, mut extent) = (text.as_bytes(), Extent::default());
    let (mut previous, mut field): (&[u8], &[u8]) = (b"", b"");
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        if !matches!(token, [b' ' | b'\t' | b'\n' | b'\r', ..] | [b'/', b'/' | b'*', ..]) {
            if token == b":" {
                field = unquoted(previous);
            }
            extent.take(token, previous, field).map_err(|problem| {
                let before = text.bytes().take(text.len() - rest.len());
                format!("line {}: {problem}", before.filter(|&byte| byte == b'\n').count() + 1)
            })?;
            previous = token;
        }
        rest = after;
    }
    Ok(())
}

impl<'a> Extent<'a> {
    fn take(&mut self, token: &[u8], previous: &[u8], field: &'a [u8]) -> Result<(), String> {
        if let [b']' | b')' | b'}'] = token {
            self.open.pop();
            return Ok(());
        }
        if token.len() > LONGEST_WORD {
            return Err(format!(
                "This text is over the limit of {} MB. Shorten it.",
                LONGEST_WORD >> 20
            ));
        }
        if let [b'[' | b','] = previous {
            self.count_entry()?;
        }
        if let [bracket @ (b'[' | b'(' | b'{')] = token {
            if self.open.len() == DEEPEST {
                return Err(format!(
                    "Brackets are nested more than {DEEPEST} deep. Check that this is the right file."
                ));
            }
            self.open.push(Level { field, is_list: *bracket == b'[', entries: 0 });
        }
        Ok(())
    }

    fn count_entry(&mut self) -> Result<(), String> {
        let part = self.open.get(1).map(|level| level.field).unwrap_or_default();
        let Some(list) = self.open.last_mut().filter(|level| level.is_list) else { return Ok(()) };
        let (count, most, things) = match (part, list.field) {
            (_, b"spots") => (&mut list.entries, Scenario::MOST_SPOTS, "spots"),
            (_, b"teams") => (&mut list.entries, Scenario::MOST_TEAMS, "teams"),
            (_, b"depots") => (&mut list.entries, Scenario::MOST_DEPOTS, "depots"),
            (_, b"areas") => (&mut list.entries, Scenario::MOST_AREAS, "areas"),
            (_, b"closures") => (&mut list.entries, Scenario::MOST_CLOSURES, "closures"),
            (b"spots", b"after" | b"after_any") => {
                (&mut self.arrows, Scenario::MOST_ARROWS, "arrows")
            }
            (b"areas" | b"travel", b"outline" | b"zone") => {
                (&mut self.corners, Scenario::MOST_CORNERS, "corners in outlines")
            }
            (b"travel", b"places" | b"minutes") => {
                (&mut list.entries, Scenario::MOST_TABLED_PLACES, "places in the travel matrix")
            }
            _ => (&mut list.entries, LONGEST_LIST, "entries in one list"),
        };
        *count += 1;
        if *count > most {
            return Err(format!(
                "There are more than {most} {things}, which is the limit. \
                 Split the scenario into districts, or simplify it."
            ));
        }
        Ok(())
    }
}

fn unquoted(token: &[u8]) -> &[u8] {
    if let [b'"', inner @ .., b'"'] = token { inner } else { token }
}

/// Of the comment, text, word, run of spaces or single sign that `rest` begins with.
fn token_length(rest: &[u8]) -> usize {
    let until = |is_end: fn(&u8) -> bool| rest.iter().position(is_end).unwrap_or(rest.len());
    match rest {
        [b'/', b'/', ..] => until(|&byte| byte == b'\n'),
        [b'/', b'*', ..] => comment_length(rest),
        [b'"', ..] => quoted_length(rest),
        [b'r', b'"' | b'#', ..] => raw_length(rest),
        [b' ' | b'\t' | b'\n' | b'\r', ..] => until(|byte| !byte.is_ascii_whitespace()),
        _ => until(|byte| !matches!(byte, b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.'))
            .max(1),
    }
}

/// RON's block comments nest.
fn comment_length(rest: &[u8]) -> usize {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < rest.len() {
        (depth, at) = match rest[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

fn quoted_length(rest: &[u8]) -> usize {
    let mut at = 1;
    while at < rest.len() && rest[at] != b'"' {
        at += if rest[at] == b'\\' { 2 } else { 1 };
    }
    rest.len().min(at + 1)
}

/// `r#"…"#`, with any number of `#`.
fn raw_length(rest: &[u8]) -> usize {
    let hashes = |from: usize| rest[from..].iter().take_while(|&&byte| byte == b'#').count();
    let fence = hashes(1);
    if rest.get(fence + 1) != Some(&b'"') {
        return fence + 1;
    }
    let end = (fence + 2..rest.len()).find(|&at| rest[at] == b'"' && hashes(at + 1) >= fence);
    end.map_or(rest.len(), |end| end + 1 + fence)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_may_reach_its_limit_but_not_pass_it() {
        let areas =
            |count| format!("(name: \"a\",\nareas: [{}])", "(outline: [1, 2]),".repeat(count));
        assert_eq!(check(&areas(Scenario::MOST_AREAS)), Ok(()));
        let refusal = check(&areas(Scenario::MOST_AREAS + 1)).unwrap_err();
        assert!(refusal.starts_with("line 2: There are more than 5000 areas"), "{refusal}");
    }

    #[test]
    fn arrows_are_summed_and_each_row_of_a_matrix_is_measured() {
        let spot = format!("{{\"after\": [{}1]}},", "1,".repeat(999));
        assert!(
            check(&format!("{{\"spots\": [{}", spot.repeat(1001))).unwrap_err().contains("arrows")
        );
        let row = "0,".repeat(Scenario::MOST_TABLED_PLACES + 1);
        assert!(
            check(&format!("(travel: matrix(minutes: [[{row}")).unwrap_err().contains("matrix")
        );
    }

    #[test]
    fn brackets_in_texts_and_comments_do_not_count() {
        let deep = "[(".repeat(DEEPEST);
        assert!(check(&deep).unwrap_err().contains("nested"));
        for (open, close) in [
            ("\"\\\"", "\\\\\""),
            ("r#\"\"", "\"#"),
            ("r\"\\", "\\\""),
            ("//", "\n"),
            ("/*/**/", "*/"),
        ] {
            assert_eq!(check(&format!("{open}{deep}{close}")), Ok(()), "{open}");
            assert!(check(&format!("{open}{close}{deep}")).is_err(), "{open}");
        }
    }
}
