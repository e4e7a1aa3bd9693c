//! Single cells, in the spellings that people and their programs use.

pub mod angle;
pub mod date;
pub mod duration;
pub mod number;
pub mod shift;

/// With full-width forms and typographic signs as their ASCII equivalents.
pub fn plain(text: &str) -> String {
    let twin = |c: char| match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(c as u32 - 0xFEE0).unwrap_or(c),
        '٠'..='٩' | '۰'..='۹' => char::from_digit(c as u32 % 16, 10).unwrap_or(c),
        '−' | '–' | '—' | '‐' => '-',
        '′' | '’' | '‘' | '´' | '`' => '\'',
        '″' | '”' | '“' => '"',
        'º' | '˚' => '°',
        '٫' => '.',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    text.trim().chars().map(twin).collect()
}

/// Plain, in lower case and without accents: for comparing words.
pub fn fold(text: &str) -> String {
    const BARE: [(&str, char); 19] = [
        ("àáâãäåāăąạảấầẩẫậ", 'a'),
        ("çćč", 'c'),
        ("ďđ", 'd'),
        ("èéêëēėęěếềểễệ", 'e'),
        ("ğ", 'g'),
        ("ìíîïīıĩị", 'i'),
        ("łľ", 'l'),
        ("ñńň", 'n'),
        ("òóôõöøōőọốồộờơ", 'o'),
        ("ř", 'r'),
        ("śşšșß", 's'),
        ("ťţț", 't'),
        ("ùúûüūůűưử", 'u'),
        ("ýÿ", 'y'),
        ("źżž", 'z'),
        ("ё", 'е'),
        ("й", 'и'),
        ("ά", 'α'),
        ("ή", 'η'),
    ];
    let bare = |c: char| match c {
        _ if c.is_ascii() => c,
        _ => BARE.iter().find(|(accented, _)| accented.contains(c)).map_or(c, |&(_, bare)| bare),
    };
    let is_letter = |c: &char| !('\u{300}'..='\u{36F}').contains(c);
    plain(text).to_lowercase().chars().filter(is_letter).map(bare).collect()
}

/// Whether the list, which is written with spaces between its words, has this word.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

pub fn is_blank(text: &str) -> bool {
    const STAND_INS: [&str; 14] =
        ["", "-", "--", "–", "—", "?", "n/a", "#n/a", "na", "nan", "null", "<null>", "none", "\\n"];
    text.len() <= 6 && STAND_INS.iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

pub fn yes_or_no(text: &str) -> Option<bool> {
    const YES: &str = "true t yes y 1 1.0 x ✓ ✔ ○ ja j oui si sim tak ano evet kylla wahr vrai \
        verdadero verdadeiro vero sant waar да истина はい 有 あり 是 예";
    const NO: &str = "false f no n 0 0.0 × nein nej nei nee non nao nie ne hayir ei falsch faux \
        falso falskt onwaar нет ложь いいえ 無 なし 否 아니오";
    let word = fold(text);
    [(YES, true), (NO, false)].iter().find(|(list, _)| is_among(&word, list)).map(|&(_, yes)| yes)
}

/// Runs of digits with their points and commas, and the trimmed runs of other text between them.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text.trim();
    while let Some(first) = rest.chars().next() {
        let end = if first.is_ascii_digit() {
            rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',')
        } else {
            rest.find(|c: char| c.is_ascii_digit())
        };
        let (token, after) = rest.split_at(end.unwrap_or(rest.len()));
        tokens.push(token.trim());
        rest = after.trim_start();
    }
    tokens
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

#[cfg(test)]
mod tests;
