//! The chart of each array's size and speed.

use crate::harness::{Bench, SpeedRow};
use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub(super) const BLUE: RGBColor = RGBColor(0, 114, 178);
pub(super) const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub(super) const GREEN: RGBColor = RGBColor(0, 158, 115);
const ROW_HEIGHT: i32 = 42;
const TOP: i32 = 70;
/// Beside the longest bar, for its figure.
const FIGURE_WIDTH: i32 = 80;

/// One or two bars for each row, as times the peer's figure.
struct Panel {
    title: &'static str,
    /// The name, colour and ratios of each kind of bar.
    bars: Vec<(&'static str, RGBColor, Vec<f64>)>,
    decimals: usize,
    width: i32,
}

fn speed_bars(ratios: &[[f64; 2]]) -> Vec<(&'static str, RGBColor, Vec<f64>)> {
    let [decoding, encoding] = [0, 1].map(|way| ratios.iter().map(|both| both[way]).collect());
    vec![("decode", BLUE, decoding), ("encode", ORANGE, encoding)]
}

pub(super) fn of_arrays(bench: &Bench) -> Result<String> {
    let names = bench
        .sizes
        .iter()
        .filter_map(|row| row.name.strip_prefix("size, arrays, ")?.strip_suffix(", default"));
    let labels: Vec<String> = names.map(Into::into).collect();
    let (mut sizes, mut ratios) = (Vec::new(), Vec::new());
    for label in &labels {
        let name = format!("arrays, {label}, whole");
        sizes.push(bench.size_beside(&format!("size, {name}"), "zstd -3")?.ratio());
        ratios.push(bench.speeds_beside(&name, "zstd -3")?.map(SpeedRow::ratio));
    }
    let panels = [
        Panel {
            title: "Size over zstd's: less is better",
            bars: vec![("size", GREEN, sizes)],
            decimals: 2,
            width: 240,
        },
        Panel {
            title: "Speed over zstd's: more is better",
            bars: speed_bars(&ratios),
            decimals: 1,
            width: 300,
        },
    ];
    draw(&labels, 200, &panels)
}

fn draw(labels: &[String], label_width: i32, panels: &[Panel]) -> Result<String> {
    let text =
        |side| ("sans-serif", 18).into_font().color(&BLACK).pos(Pos::new(side, VPos::Center));
    let tops = || (TOP..).step_by(ROW_HEIGHT as usize);
    let bottom = TOP + ROW_HEIGHT * labels.len() as i32;
    let width = label_width + panels.iter().map(|panel| panel.width + FIGURE_WIDTH).sum::<i32>();
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, (width as u32, bottom as u32 + 25))
            .into_drawing_area();
        canvas.fill(&WHITE)?;
        for (top, label) in tops().zip(labels) {
            canvas.draw_text(label, &text(HPos::Right), (label_width - 10, top + 16))?;
        }
        let mut left = label_width;
        for panel in panels {
            let largest = panel.bars.iter().flat_map(|bar| &bar.2).copied().fold(1.0, f64::max);
            let x = |ratio: f64| left + (ratio / largest * f64::from(panel.width)) as i32;
            canvas.draw_text(panel.title, &text(HPos::Left), (left, 20))?;
            for (bar, (name, colour, ratios)) in panel.bars.iter().enumerate() {
                let key = left + 100 * bar as i32;
                canvas.draw(&Rectangle::new([(key, 38), (key + 16, 54)], colour.filled()))?;
                canvas.draw_text(name, &text(HPos::Left), (key + 22, 46))?;
                for (top, &ratio) in tops().zip(ratios) {
                    let top = top + 16 * bar as i32 + 8 * (2 - panel.bars.len() as i32);
                    canvas.draw(&Rectangle::new(
                        [(left, top), (x(ratio), top + 15)],
                        colour.filled(),
                    ))?;
                    let figure = format!("{ratio:.*}x", panel.decimals);
                    canvas.draw_text(&figure, &text(HPos::Left), (x(ratio) + 6, top + 8))?;
                }
            }
            canvas.draw(&PathElement::new([(x(1.0), TOP - 6), (x(1.0), bottom)], BLACK))?;
            canvas.draw_text("zstd -3", &text(HPos::Center), (x(1.0), bottom + 12))?;
            left += panel.width + FIGURE_WIDTH;
        }
        canvas.present()?;
    }
    Ok(svg)
}
