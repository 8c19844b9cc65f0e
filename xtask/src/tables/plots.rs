//! The plots of the docs page, as SVG.

use anyhow::{Context, Result};
use lowent_math::{self as math, BigRational, Probability};
use num_traits::ToPrimitive;
use plotters::prelude::*;
use std::ops::Range;

const STEPS: u32 = 700;

/// Blue, orange, grey and pink, which readers with any colour vision can tell apart.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(90, 90, 90), RGBColor(204, 121, 167)];

struct Axis {
    label: &'static str,
    range: Range<f64>,
    decimals: usize,
}

type Curve<'a> = (&'a str, &'a dyn Fn(f64) -> Result<f64>);

pub(super) fn oscillation() -> Result<String> {
    draw(
        &Axis { label: "z", range: 0.0..2.0, decimals: 1 },
        &Axis { label: "bits a run", range: -0.004..0.006, decimals: 3 },
        &[
            ("f(z)", &|z| Ok(math::oscillation(z))),
            ("its mean, ω", &|_| Ok(math::oscillation_mean())),
        ],
    )
}

pub(super) fn redundancy() -> Result<String> {
    let at = |exponent: f64, choose_m: fn(Probability) -> math::Result<u64>| {
        let p = Probability::new(libm::exp10(exponent))?;
        Ok(math::golomb_redundancy(p, choose_m(p)?)?)
    };
    draw(
        &Axis { label: "log₁₀ p", range: -4.0..-0.3, decimals: 1 },
        &Axis { label: "redundancy, bits a run", range: 0.0..0.16, decimals: 2 },
        &[
            ("best Golomb code", &|x| at(x, math::optimal_m)),
            ("best Rice code", &|x| at(x, |p| Ok(1 << math::optimal_rice_k(p)?))),
            ("Golomb's mean as p → 0", &|_| Ok(math::mean_redundancy())),
        ],
    )
}

pub(super) fn rate() -> Result<String> {
    // Each step of the axis is a whole number of these parts, so the rates are exact.
    let parts = STEPS * 20 / 7;
    let at = |p: f64, m| {
        let p = BigRational::new(((p * f64::from(parts)).round() as u32).into(), parts.into());
        math::golomb_run_rate(&p, m)?.to_f64().context("a rate is no number")
    };
    draw(
        &Axis { label: "p", range: 0.0..0.35, decimals: 2 },
        &Axis { label: "bits a bit", range: 0.0..1.8, decimals: 1 },
        &[
            ("m = 2", &|p| at(p, 2)),
            ("m = 4", &|p| at(p, 4)),
            ("m = 16", &|p| at(p, 16)),
            ("entropy", &|p| Ok(math::binary_entropy(Probability::new(p)?))),
        ],
    )
}

fn draw(x: &Axis, y: &Axis, curves: &[Curve<'_>]) -> Result<String> {
    let mut svg = String::new();
    {
        let canvas = SVGBackend::with_string(&mut svg, (900, 450)).into_drawing_area();
        canvas.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&canvas)
            .margin(20)
            .x_label_area_size(50)
            .y_label_area_size(80)
            .build_cartesian_2d(x.range.clone(), y.range.clone())?;
        let font = ("sans-serif", 18);
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style(font)
            .x_desc(x.label)
            .y_desc(y.label)
            .x_label_formatter(&|value| format!("{value:.*}", x.decimals))
            .y_label_formatter(&|value| format!("{value:.*}", y.decimals))
            .draw()?;
        let step = (x.range.end - x.range.start) / f64::from(STEPS);
        for (&(name, curve), colour) in curves.iter().zip(COLOURS) {
            let places = (0..=STEPS).map(|index| x.range.start + step * f64::from(index));
            let points: Vec<_> = places.map(|x| Ok((x, curve(x)?))).collect::<Result<_>>()?;
            let style = colour.stroke_width(2);
            let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style);
            chart.draw_series(LineSeries::new(points, style))?.label(name).legend(key);
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .background_style(WHITE)
            .label_font(font)
            .draw()?;
        canvas.present()?;
    }
    Ok(svg)
}
