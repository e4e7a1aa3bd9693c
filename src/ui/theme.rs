//! Every colour, font and measure of the window, in light and dark.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Frame, Margin,
    Shadow, Stroke, Style, TextStyle, Theme, vec2,
};

pub const SMALL: f32 = 11.0;
pub const BODY: f32 = 13.0;
pub const TITLE: f32 = 15.0;
pub const FIGURE: f32 = 22.0;
pub const GAP: f32 = 8.0;
pub const CONTROL_HEIGHT: f32 = 24.0;
/// A row of controls with the space below it.
pub const ROW_HEIGHT: f32 = CONTROL_HEIGHT + 5.0;
pub const RADIUS: u8 = 5;
/// How much colour is left to what is not in focus.
pub const DIMMED: f32 = 0.18;

const STRONG_FAMILY: &str = "strong";

pub struct Palette {
    pub panel: Color32,
    /// Menu, toolbar and status bar.
    pub chrome: Color32,
    pub control: Color32,
    pub control_hovered: Color32,
    pub border: Color32,
    pub stripe: Color32,
    pub text: Color32,
    pub weak_text: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub selected: Color32,
    pub warning: Color32,
    pub warning_fill: Color32,
    pub damaged: Color32,
    pub under_repair: Color32,
    pub restored: Color32,
    /// Feeds, and lines that are live.
    pub supply: Color32,
    pub map: Color32,
    pub map_grid: Color32,
    pub map_outline: Color32,
    pub map_text: Color32,
    pub water: Color32,
    pub shore: Color32,
    pub street: Color32,
    pub main_road: Color32,
    pub motorway: Color32,
    /// Laid over online tiles, so that the routes stand out.
    pub tile_veil: Color32,
    pub area: Color32,
    pub rest: Color32,
    /// Before a team comes and after it leaves.
    pub away: Color32,
    pub shadow: Color32,
    /// After Okabe and Ito, and Paul Tol, whose sets colour-blind eyes can tell apart.
    teams: [Color32; 9],
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const LIGHT: Palette = Palette {
    panel: rgb(0xffffff),
    chrome: rgb(0xf6f7f9),
    control: rgb(0xeceff3),
    control_hovered: rgb(0xe0e4ea),
    border: rgb(0xd9dee5),
    stripe: rgb(0xf8f9fb),
    text: rgb(0x1a2130),
    weak_text: rgb(0x5f6978),
    accent: rgb(0x2458d6),
    on_accent: rgb(0xffffff),
    selected: rgb(0xdfe8fd),
    warning: rgb(0x8a5200),
    warning_fill: rgb(0xfff2d6),
    damaged: rgb(0xc8322b),
    under_repair: rgb(0xe69f00),
    restored: rgb(0x0b7d5c),
    supply: rgb(0x3d6b62),
    map: rgb(0xf2f4f6),
    map_grid: rgb(0xe0e5e9),
    map_outline: rgb(0xa5b1bd),
    map_text: rgb(0x6d7886),
    water: rgb(0xc9dceb),
    shore: rgb(0x9fbfd8),
    street: rgb(0xd5dbe1),
    main_road: rgb(0xc5ccd5),
    motorway: rgb(0xb7bfca),
    tile_veil: Color32::from_rgba_premultiplied(108, 109, 110, 115),
    area: rgb(0x6b7fa3),
    rest: rgb(0xe8ebf0),
    away: rgb(0xd2d7e0),
    shadow: Color32::from_black_alpha(30),
    teams: [
        rgb(0x0072b2),
        rgb(0xd55e00),
        rgb(0x008a64),
        rgb(0xb8568f),
        rgb(0xe69f00),
        rgb(0x43329c),
        rgb(0x56b4e9),
        rgb(0x882255),
        rgb(0x77771c),
    ],
};

const DARK: Palette = Palette {
    panel: rgb(0x1b1f27),
    chrome: rgb(0x15181f),
    control: rgb(0x2a303b),
    control_hovered: rgb(0x363e4c),
    border: rgb(0x323946),
    stripe: rgb(0x1f242d),
    text: rgb(0xe6e9ef),
    weak_text: rgb(0x99a3b3),
    accent: rgb(0x7aa5ff),
    on_accent: rgb(0x0d1526),
    selected: rgb(0x283a60),
    warning: rgb(0xf3c36b),
    warning_fill: rgb(0x3d3118),
    damaged: rgb(0xff7b72),
    under_repair: rgb(0xf0c53a),
    restored: rgb(0x3fcf9f),
    supply: rgb(0x86b8ac),
    map: rgb(0x11141a),
    map_grid: rgb(0x1e232c),
    map_outline: rgb(0x4a5566),
    map_text: rgb(0x838e9d),
    water: rgb(0x15273a),
    shore: rgb(0x2b4a6b),
    street: rgb(0x2a313d),
    main_road: rgb(0x343c4a),
    motorway: rgb(0x414b5c),
    tile_veil: Color32::from_rgba_premultiplied(12, 14, 18, 185),
    area: rgb(0x8ea3c9),
    rest: rgb(0x12151b),
    away: rgb(0x333a47),
    shadow: Color32::from_black_alpha(110),
    teams: [
        rgb(0x56b4e9),
        rgb(0xf0803c),
        rgb(0x2fc79a),
        rgb(0xe08cbc),
        rgb(0xf0c53a),
        rgb(0x9f92f5),
        rgb(0xb5e3ff),
        rgb(0xffb3b3),
        rgb(0xbbcc33),
    ],
};

impl Palette {
    pub fn of(ctx: &Context) -> &'static Self {
        if ctx.theme() == Theme::Dark { &DARK } else { &LIGHT }
    }

    /// Once the colours are used up they come again in a paler shade, and then in a deeper one.
    pub fn team(&self, number: usize) -> Color32 {
        let colour = self.teams[number % self.teams.len()];
        match number / self.teams.len() % 3 {
            0 => colour,
            1 => colour.lerp_to_gamma(self.panel, 0.4),
            _ => colour.lerp_to_gamma(self.text, 0.4),
        }
    }

    /// A colour for text on this fill.
    pub fn ink_on(&self, fill: Color32) -> Color32 {
        if fill.intensity() > 0.55 { DARK.on_accent } else { LIGHT.on_accent }
    }

    pub fn hairline(&self) -> Stroke {
        Stroke::new(1.0, self.border)
    }

    pub fn panel_frame(&self) -> Frame {
        Frame::new().fill(self.panel).inner_margin(Margin::symmetric(12, 8))
    }

    pub fn bar_frame(&self, vertical_margin: i8) -> Frame {
        Frame::new().fill(self.chrome).inner_margin(Margin::symmetric(10, vertical_margin))
    }

    /// For what floats above the map or the window.
    pub fn card_frame(&self, margin: i8) -> Frame {
        let frame =
            Frame::new().fill(self.panel).stroke(self.hairline()).shadow(self.drop_shadow());
        frame.corner_radius(RADIUS + 3).inner_margin(margin)
    }

    fn drop_shadow(&self) -> Shadow {
        Shadow { offset: [0, 2], blur: 10, spread: 0, color: self.shadow }
    }
}

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG_FAMILY.into()))
}

/// The fonts take effect from the next frame on.
pub fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    for (theme, palette) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        ctx.style_mut_of(theme, |style| {
            set_measures(style);
            set_colours(style, palette);
        });
    }
}

fn fonts() -> FontDefinitions {
    let files: [(&str, &'static [u8]); 3] = [
        ("Inter", include_bytes!("../../assets/fonts/Inter-Regular.ttf")),
        ("Inter SemiBold", include_bytes!("../../assets/fonts/Inter-SemiBold.ttf")),
        ("Phosphor", include_bytes!("../../assets/fonts/Phosphor.ttf")),
    ];
    let mut fonts = FontDefinitions::default();
    for (name, bytes) in files {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    let fallbacks = fonts.families.remove(&FontFamily::Proportional).unwrap_or_default();
    for (font, first) in [(regular(BODY), "Inter"), (strong(BODY), "Inter SemiBold")] {
        let chain = [first.to_owned(), "Phosphor".to_owned()].into_iter().chain(fallbacks.clone());
        fonts.families.insert(font.family, chain.collect());
    }
    fonts
}

fn set_measures(style: &mut Style) {
    style.text_styles.extend([
        (TextStyle::Small, regular(SMALL)),
        (TextStyle::Body, regular(BODY)),
        (TextStyle::Button, regular(BODY)),
        (TextStyle::Heading, strong(TITLE)),
    ]);
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(GAP, ROW_HEIGHT - CONTROL_HEIGHT);
    spacing.button_padding = vec2(GAP, 3.0);
    spacing.interact_size = vec2(CONTROL_HEIGHT, CONTROL_HEIGHT);
    spacing.menu_margin = Margin::same(6);
    spacing.tooltip_width = 320.0;
    spacing.combo_height = 320.0;
    spacing.icon_width = 16.0;
    spacing.scroll = egui::style::ScrollStyle::thin();
    spacing.scroll.dormant_handle_opacity = 0.25;
    spacing.scroll.active_handle_opacity = 0.35;
    spacing.scroll.interact_handle_opacity = 0.5;
    spacing.scroll.foreground_color = true;
    spacing.scroll.floating_width = 3.0;
    style.interaction.selectable_labels = false;
    // A blinking cursor would keep an idle window drawing.
    style.visuals.text_cursor.blink = false;
}

fn set_colours(style: &mut Style, palette: &Palette) {
    let visuals = &mut style.visuals;
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.window_stroke = palette.hairline();
    visuals.popup_shadow = palette.drop_shadow();
    visuals.menu_corner_radius = CornerRadius::same(RADIUS + 3);
    visuals.faint_bg_color = palette.stripe;
    visuals.extreme_bg_color = palette.chrome;
    visuals.weak_text_color = Some(palette.weak_text);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.damaged;
    visuals.selection.bg_fill = palette.selected;
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    visuals.text_cursor.stroke.color = palette.accent;
    visuals.slider_trailing_fill = true;
    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, palette.panel, palette.border),
        (&mut widgets.inactive, palette.control, palette.border),
        (&mut widgets.hovered, palette.control_hovered, palette.border),
        (&mut widgets.active, palette.control_hovered, palette.accent),
        (&mut widgets.open, palette.control_hovered, palette.border),
    ] {
        (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
        widget.bg_stroke = Stroke::new(1.0, outline);
        widget.fg_stroke = Stroke::new(1.3, palette.text);
        widget.corner_radius = CornerRadius::same(RADIUS);
        widget.expansion = 0.0;
    }
}
