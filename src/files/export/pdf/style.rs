//! Type sizes, colours and lines. No meaning rests on colour alone, so a grey copy reads as well.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour(pub u8, pub u8, pub u8);

impl Colour {
    /// The colour thinned with white.
    pub fn tint(self, strength: f32) -> Self {
        let thin = |part: u8| (255.0 - (255.0 - f32::from(part)) * strength) as u8;
        Self(thin(self.0), thin(self.1), thin(self.2))
    }
}

pub const INK: Colour = Colour(22, 26, 32);
pub const MUTED: Colour = Colour(84, 92, 102);
pub const RULE: Colour = Colour(190, 195, 202);
pub const FAINT: Colour = Colour(225, 228, 232);
pub const SHADE: Colour = Colour(240, 242, 245);
pub const WHITE: Colour = Colour(255, 255, 255);
pub const ACCENT: Colour = Colour(0, 84, 147);
pub const ALERT: Colour = Colour(170, 40, 20);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub size: f32,
    pub bold: bool,
    pub colour: Colour,
}

impl Style {
    const fn new(size: f32) -> Self {
        Self { size, bold: false, colour: INK }
    }

    pub const fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub const fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub fn line_height(self) -> f32 {
        self.size * 1.34
    }
}

pub const TITLE: Style = Style::new(18.0).bold();
pub const FIGURE: Style = Style::new(15.0).bold();
pub const HEADING: Style = Style::new(10.5).bold();
pub const BODY: Style = Style::new(9.0);
pub const SMALL: Style = Style::new(8.0);
pub const NOTE: Style = SMALL.coloured(MUTED);
pub const LABEL: Style = Style::new(6.5);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f32,
    /// Lengths on and off, in widths of the line.
    pub dash: &'static [f32],
}

impl Pen {
    pub const fn new(colour: Colour, width: f32) -> Self {
        Self { colour, width, dash: &[] }
    }

    pub const fn dashed(self) -> Self {
        Self { dash: &[4.0, 4.0], ..self }
    }
}

pub const HAIRLINE: Pen = Pen::new(RULE, 0.5);

/// The line of one team or curve, in the hues of the window but dark enough for paper.
/// Colours and dashes repeat at different rates.
pub fn series(number: usize, width: f32) -> Pen {
    const COLOURS: [Colour; 9] = [
        Colour(0, 104, 170),
        Colour(204, 85, 0),
        Colour(0, 133, 96),
        Colour(170, 70, 135),
        Colour(150, 110, 0),
        Colour(85, 70, 165),
        Colour(35, 140, 190),
        Colour(136, 34, 85),
        Colour(105, 105, 25),
    ];
    const DASHES: [&[f32]; 5] = [&[], &[4.0, 2.4], &[0.2, 2.0], &[5.0, 2.2, 0.2, 2.2], &[1.6, 2.2]];
    Pen { colour: COLOURS[number % COLOURS.len()], width, dash: DASHES[number % DASHES.len()] }
}
