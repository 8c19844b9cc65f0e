//! The chart of size against speed, for the levels of lowent and of its peers.

use super::chart::{BLUE, GREEN, ORANGE};
use crate::harness::{Bench, SpeedRow};
use anyhow::Result;
use plotters::prelude::*;

/// The levels of each compressor are joined by a line.
const LINES: [(&str, RGBColor, &[&str]); 3] = [
    ("lowent", BLUE, &[" -1", " -3", " -6", " -9"]),
    ("zstd", ORANGE, &[" -1", " -3", " -9", " -19"]),
    ("pco", GREEN, &[""]),
];
/// What every figure is set beside.
const BASE: &str = "zstd -3";
/// The factor of speed that is left free on each side of the points.
const ROOM: f64 = 1.8;

struct Point {
    name: String,
    size: f64,
    speeds: [f64; 2],
}

fn point(bench: &Bench, name: String) -> Result<Point> {
    if name == BASE {
        return Ok(Point { name, size: 1.0, speeds: [1.0; 2] });
    }
    let row = format!("all arrays, levels, {name}");
    let size = bench.size_beside(&format!("size, {row}"), BASE)?.ratio();
    Ok(Point { name, size, speeds: bench.speeds_beside(&row, BASE)?.map(SpeedRow::ratio) })
}

pub(super) fn draw(bench: &Bench) -> Result<String> {
    let mut lines = Vec::new();
    for (name, colour, levels) in LINES {
        let points = levels.iter().map(|level| point(bench, format!("{name}{level}")));
        lines.push((name, colour, points.collect::<Result<Vec<_>>>()?));
    }
    let ends = |figure: &dyn Fn(&Point) -> f64| {
        let all = lines.iter().flat_map(|(.., points)| points).map(figure);
        all.fold((f64::MAX, 0f64), |(least, most), one| (least.min(one), most.max(one)))
    };
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, (1100, 480)).into_drawing_area();
        canvas.fill(&WHITE)?;
        for (way, panel) in canvas.split_evenly((1, 2)).iter().enumerate() {
            let ((slowest, fastest), (_, largest)) =
                (ends(&|point| point.speeds[way]), ends(&|point| point.size));
            let mut chart = ChartBuilder::on(panel)
                .margin(15)
                .x_label_area_size(50)
                .y_label_area_size(60)
                .build_cartesian_2d(
                    (slowest / ROOM..fastest * ROOM).log_scale(),
                    0.0..1.1 * largest,
                )?;
            chart
                .configure_mesh()
                .max_light_lines(0)
                .label_style(("sans-serif", 18))
                .x_label_formatter(&|speed| format!("{speed}x"))
                .x_desc(format!(
                    "{} speed over {BASE}: more is better",
                    ["Decoding", "Encoding"][way]
                ))
                .y_desc(format!("Size over {BASE}: less is better"))
                .draw()?;
            for (legend, colour, points) in &lines {
                let place = |point: &Point| (point.speeds[way], point.size);
                chart.draw_series(LineSeries::new(points.iter().map(place), colour))?;
                // Neighbouring levels lie close, so a point has only its level, and those take turns above and below.
                let style = ("sans-serif", 18).into_font().color(colour);
                chart
                    .draw_series(points.iter().enumerate().map(|(at, point)| {
                        let level = point.name.split_once(" -").map_or("", |(_, level)| level);
                        EmptyElement::at(place(point))
                            + Circle::new((0, 0), 4, colour.filled())
                            + Text::new(level.to_owned(), (-4, [-22, 9][at % 2]), style.clone())
                    }))?
                    .label(*legend)
                    .legend(|(x, y)| Circle::new((x + 12, y), 4, colour.filled()));
            }
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::LowerLeft)
                .label_font(("sans-serif", 18))
                .background_style(WHITE)
                .draw()?;
        }
        canvas.present()?;
    }
    Ok(svg)
}
