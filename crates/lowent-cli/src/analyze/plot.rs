//! An analysis as an SVG: the run lengths against the fitted law, and the sizes against the bounds.

use super::analysis::{Analysis, named_bounds, trial_name};
use super::table::{heading, verdict};
use crate::text::{bytes_of, grouped};
use anyhow::Result;
use lowent::analyze::{Report, Runs};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const SIZE: (u32, u32) = (1100, 480);
const LEFT_WIDTH: u32 = 630;

// From the palette of Okabe and Ito, which the colour-blind can tell apart.
const MEASURED: RGBColor = RGBColor(86, 180, 233);
const RECOMMENDED: RGBColor = RGBColor(0, 114, 178);
const MODELLED: RGBColor = RGBColor(213, 94, 0);
const GRID: RGBColor = RGBColor(228, 228, 228);

fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into()
}

pub(super) fn draw(analysis: &Analysis) -> Result<String> {
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        page.fill(&WHITE)?;
        let name = analysis.file.rsplit(std::path::is_separator).next().unwrap_or_default();
        // XML has no way to hold a control character, which a file's name may.
        let title = heading(analysis, name).replace(char::is_control, " ");
        let body = page.margin(12, 8, 8, 8).titled(&title, font(22))?;
        let (left, right) = body.split_horizontally(LEFT_WIDTH);
        match &analysis.report.runs {
            Some(runs) => draw_runs(&left, runs)?,
            None => drop(left.margin(180, 0, 0, 0).titled("There are no runs to show.", font(18))?),
        }
        draw_sizes(&right, &analysis.report)?;
        page.present()?;
    }
    Ok(svg)
}

fn draw_runs(area: &Area<'_>, runs: &Runs) -> Result<()> {
    let classes = &runs.classes;
    let tallest = classes.iter().map(|class| class.expected.max(class.observed as f64));
    let top = (1.2 * tallest.fold(0.0, f64::max)).max(5.0);
    let mut chart = ChartBuilder::on(area)
        .margin(14)
        .caption(format!("Runs: {}", verdict(runs)), font(17))
        .x_label_area_size(48)
        .y_label_area_size(62)
        .build_cartesian_2d(0.0..classes.len() as f64, 0.0..top)?;
    // A tick stands at the left edge of its class.
    let start_at = |&edge: &f64| match classes.get(edge as usize) {
        Some(class) if edge.fract() == 0.0 => short(class.start as f64),
        _ => String::new(),
    };
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .bold_line_style(GRID)
        .label_style(font(15))
        .x_labels((classes.len() + 1).min(14))
        .x_label_formatter(&start_at)
        .y_labels(6)
        .y_label_formatter(&|&count| short(count))
        .x_desc("run length, in classes of growing width")
        .y_desc("runs")
        .draw()?;

    let placed = || classes.iter().enumerate().map(|(index, class)| (index as f64, class));
    let bars = placed().map(|(x, class)| {
        Rectangle::new([(x + 0.06, 0.0), (x + 0.94, class.observed as f64)], MEASURED.filled())
    });
    chart
        .draw_series(bars)?
        .label("observed")
        .legend(|(x, y)| Rectangle::new([(x, y - 5), (x + 18, y + 5)], MEASURED.filled()));
    let law = placed().map(|(x, class)| (x + 0.5, class.expected));
    chart
        .draw_series(LineSeries::new(law, MODELLED.filled().stroke_width(2)).point_size(3))?
        .label("geometric law with the same mean")
        .legend(|(x, y)| PathElement::new([(x, y), (x + 18, y)], MODELLED.stroke_width(2)));
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font(font(15)).draw()?;
    Ok(())
}

fn draw_sizes(area: &Area<'_>, report: &Report) -> Result<()> {
    let bounds = named_bounds(report)
        .map(|(name, bits)| (format!("{name} bound"), bytes_of(bits), MODELLED));
    let trials = report.trials.iter().map(|trial| {
        let is_recommended = report.recommendation.as_ref() == Some(trial);
        (trial_name(trial), trial.bytes, if is_recommended { RECOMMENDED } else { MEASURED })
    });
    // The first row is drawn at the bottom.
    let mut rows: Vec<(String, u64, RGBColor)> = bounds.chain(trials).collect();
    rows.reverse();
    let widest = rows.iter().map(|&(_, bytes, _)| bytes).fold(5, u64::max) as f64;
    let caption = if report.recommendation.is_some() {
        "Sizes, the recommended in dark blue"
    } else {
        "Sizes"
    };
    let mut chart = ChartBuilder::on(area)
        .margin(14)
        .caption(caption, font(17))
        .x_label_area_size(48)
        .y_label_area_size(125)
        .build_cartesian_2d(0.0..1.35 * widest, -0.5..rows.len() as f64 - 0.5)?;
    let name_at = |&row: &f64| rows.get(row as usize).map(|row| row.0.clone()).unwrap_or_default();
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style(font(15))
        .x_labels(5)
        .x_label_formatter(&|&bytes| short(bytes))
        .y_labels(rows.len())
        .y_label_formatter(&name_at)
        .x_desc("bytes")
        .draw()?;

    let beside = font(15).pos(Pos::new(HPos::Left, VPos::Center));
    for (row, &(_, bytes, colour)) in rows.iter().enumerate() {
        let (x, y) = (bytes as f64, row as f64);
        chart.draw_series([Rectangle::new([(0.0, y - 0.35), (x, y + 0.35)], colour.filled())])?;
        chart.draw_series([Text::new(grouped(bytes), (x + 0.02 * widest, y), beside.clone())])?;
    }
    Ok(())
}

/// `950`, `1.5k`, `16M`.
fn short(number: f64) -> String {
    let thousands = (number.max(1.0).log10() / 3.0) as usize;
    let scaled = number / 1000f64.powi(thousands as i32);
    let rounded = if scaled < 10.0 { (10.0 * scaled).round() / 10.0 } else { scaled.round() };
    format!("{rounded}{}", ["", "k", "M", "G", "T", "P", "E"][thousands])
}
