//! The label model of the arithmetic coder.

use super::arith::Model;
use super::input::Input;
use super::integer_model::tree;
use super::{Result, require};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Compare { later: bool, class: u64, having: u16 },
    Coarse { later: bool, having: u16 },
    Spell { class: u64, node: u32 },
}

/// Reads `n` pixels of `k` labels, for the width `w` and the slice `s`.
pub(super) fn read(input: &mut Input, n: usize, k: usize, w: isize, s: isize) -> Result<Vec<u64>> {
    let distances =
        [1, w, w - 1, w + 1, 2, s, 2 * w, w - 2, w + 2, 2 * w - 1, 2 * w + 1, s - 1, s - w];
    let mut model = Model::new(input.take_rest(), 255);
    let mut pixels = Vec::new();
    for i in 0..n {
        let neighbours = distances
            .map(|distance| i.checked_sub(distance.max(1) as usize).map_or(0, |i| pixels[i]));
        let label = pixel(&mut model, neighbours, k);
        require(label < k as u64, "a label is past the last")?;
        pixels.push(label);
    }
    model.stream.finish()?;
    Ok(pixels)
}

fn pixel(model: &mut Model<Name>, neighbours: [u64; 13], k: usize) -> u64 {
    let class = |label| if k <= 16 { label % 16 } else { 0 };
    for (i, &label) in neighbours.iter().enumerate() {
        if neighbours[..i].contains(&label) {
            continue;
        }
        let later = i > 0;
        let having = (0..13).map(|j| u16::from(neighbours[j] == label) << j).sum();
        let name = Name::Compare { later, class: class(label), having };
        if model.bit_with_parent(name, Name::Coarse { later, having: having % 64 }, false) {
            return label;
        }
    }
    let depth = usize::BITS - (k - 1).leading_zeros();
    tree(depth, |node| model.bit(Name::Spell { class: class(neighbours[0]), node })).into()
}
