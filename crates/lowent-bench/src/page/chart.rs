//! The README's chart: one row of each family, as times the speed of its peer.

use crate::harness::{Bench, Direction};
use anyhow::{Context, Result};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// The start of a row's name, and its label. The first row that matches is drawn.
const ROWS: [(&str, &str); 9] = [
    ("split, p = 1/37", "split Golomb"),
    ("frame, 8 MiB bitmap, p = 0.001", "bitmap, p = 0.001"),
    ("frame, 8 MiB bitmap, p = 0.01", "bitmap, p = 0.01"),
    ("frame, census1881", "census sets"),
    ("frame, mitdb100", "electrocardiogram"),
    ("frame, radar", "radar field"),
    ("bilevel, ptt5", "fax page"),
    ("CCSDS", "CCSDS 121"),
    ("BIP 158", "BIP 158 filter"),
];
const BARS: [(Direction, &str, RGBColor); 2] = [
    (Direction::Decode, "decode", RGBColor(0, 114, 178)),
    (Direction::Encode, "encode", RGBColor(230, 159, 0)),
];
const LEFT: i32 = 350;
const ROW_HEIGHT: i32 = 42;

pub(super) fn draw(bench: &Bench) -> Result<String> {
    let find = |start: &str, direction| {
        let mut rows = bench
            .speeds
            .iter()
            .filter(|row| row.name.starts_with(start) && row.direction == direction);
        rows.next().with_context(|| format!("no row starts with {start}"))
    };
    let mut largest = 1.0f64;
    for (start, _) in ROWS {
        largest = largest
            .max(find(start, Direction::Decode)?.ratio())
            .max(find(start, Direction::Encode)?.ratio());
    }
    let x = |ratio: f64| LEFT + (ratio / largest * 440.0) as i32;
    let text =
        |side| ("sans-serif", 18).into_font().color(&BLACK).pos(Pos::new(side, VPos::Center));
    let bottom = 50 + ROW_HEIGHT * ROWS.len() as i32;
    let mut svg = String::new();
    {
        let canvas =
            SVGBackend::with_string(&mut svg, (860, bottom as u32 + 25)).into_drawing_area();
        canvas.fill(&WHITE)?;
        canvas.draw_text("Times the speed of the peer, one thread", &text(HPos::Left), (15, 22))?;
        for (left, (_, name, colour)) in (640..).step_by(100).zip(BARS) {
            canvas.draw(&Rectangle::new([(left, 14), (left + 16, 30)], colour.filled()))?;
            canvas.draw_text(name, &text(HPos::Left), (left + 22, 22))?;
        }
        for (top, (start, label)) in (50..).step_by(ROW_HEIGHT as usize).zip(ROWS) {
            let label = format!("{label} / {}", find(start, Direction::Decode)?.peer);
            canvas.draw_text(&label, &text(HPos::Right), (LEFT - 10, top + 16))?;
            for (top, (direction, _, colour)) in [top, top + 16].into_iter().zip(BARS) {
                let ratio = find(start, direction)?.ratio();
                canvas
                    .draw(&Rectangle::new([(LEFT, top), (x(ratio), top + 15)], colour.filled()))?;
                canvas.draw_text(
                    &format!("{ratio:.1}x"),
                    &text(HPos::Left),
                    (x(ratio) + 6, top + 8),
                )?;
            }
        }
        canvas.draw(&PathElement::new([(x(1.0), 44), (x(1.0), bottom)], BLACK))?;
        canvas.draw_text("the peer", &text(HPos::Center), (x(1.0), bottom + 12))?;
        canvas.present()?;
    }
    Ok(svg)
}
