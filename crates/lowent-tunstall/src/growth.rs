//! Tunstall's algorithm: expand the likeliest leaf, again and again.
//!
//! Strings of one cost and length are expanded together, as a class, and no tree is built. Classes
//! come out in order by merging m queues, one for each last symbol, so k nodes take O(k m) steps.

use crate::shape::{Halting, Shape};
use alloc::{vec, vec::Vec};

/// The fractional bits of a cost at full precision.
pub(crate) const COST_BITS: u32 = 24;
/// The fractional bits of a probability or an expected length.
pub(crate) const MASS_BITS: u32 = 31;

/// A memoryless source, by rank.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) symbols: Vec<u8>,
    pub(crate) costs: Vec<u32>,
    pub(crate) masses: Vec<u64>,
}

impl Model {
    /// The source of at most 256 `weights`, unless fewer than two are positive.
    pub(crate) fn new(weights: &[u64]) -> Option<Self> {
        let total: u128 = weights.iter().map(|&weight| u128::from(weight)).sum();
        let symbols: Vec<u8> =
            (0..=u8::MAX).zip(weights).filter(|(_, w)| **w > 0).map(|(byte, _)| byte).collect();
        if symbols.len() < 2 {
            return None;
        }
        let weights = symbols.iter().map(|&symbol| u128::from(weights[usize::from(symbol)]));
        let log_total = log2(total);
        let costs = weights.clone().map(|w| log_total.saturating_sub(log2(w)).max(1)).collect();
        let masses = weights.map(|weight| ((weight << MASS_BITS) / total) as u64).collect();
        Some(Self { symbols, costs, masses })
    }
}

/// log₂ `x` with [`COST_BITS`] fractional bits: each squaring of the mantissa yields one.
fn log2(x: u128) -> u32 {
    let mut log = x.ilog2();
    let mut mantissa = (x << x.leading_zeros() >> 64) as u64;
    for _ in 0..COST_BITS {
        let square = u128::from(mantissa) * u128::from(mantissa);
        let bit = (square >> 127) as u32;
        mantissa = (square >> (63 + bit)) as u64;
        log = log << 1 | bit;
    }
    log
}

/// The strings of one cost and length.
#[derive(Clone, Copy, Debug)]
struct Class {
    cost: u64,
    len: u16,
    count: usize,
    /// Their probability together.
    mass: u64,
}

/// The leaves that end in one symbol.
#[derive(Clone, Copy, Debug)]
struct Queue {
    /// The symbol's.
    cost: u64,
    mass: u64,
    /// The first class that has not been extended by it.
    next: usize,
}

/// A dictionary that is being grown.
#[derive(Debug)]
pub(crate) struct Growth<'a> {
    model: &'a Model,
    max_len: u16,
    /// The classes of inner nodes, cheapest first.
    classes: Vec<Class>,
    /// The cheapest symbol first.
    queues: Vec<Queue>,
    /// The sums over `classes`, of which the last may be needed only in part.
    count: usize,
    mass: u64,
}

impl<'a> Growth<'a> {
    pub(crate) fn new(model: &'a Model, max_len: u16) -> Self {
        let root = Class { cost: 0, len: 0, count: 1, mass: 1 << MASS_BITS };
        let queue_of = |(&cost, &mass): (&u32, _)| Queue { cost: cost.into(), mass, next: 0 };
        let mut queues: Vec<_> = model.costs.iter().zip(&model.masses).map(queue_of).collect();
        queues.sort_by_key(|queue| queue.cost);
        Self { model, max_len, classes: vec![root], queues, count: 1, mass: root.mass }
    }

    /// The dictionary for `width`, and the expected length of its words, which is the sum of the
    /// probabilities of its inner nodes. `None` if the symbols do not fit. Widths must not go down.
    pub(crate) fn grow(&mut self, width: u32, halting: Halting) -> Option<(Shape, u64)> {
        let wanted = halting.inner_nodes(width, self.queues.len());
        if wanted == 0 {
            return None;
        }
        while self.count < wanted && self.add_class().is_some() {}
        let last = *self.classes.last()?;
        let surplus = self.count.saturating_sub(wanted);
        let tied = self.classes[1..].iter().rev().take_while(|class| class.cost == last.cost);
        let shape = Shape {
            width,
            halting,
            symbols: self.model.symbols.clone(),
            costs: self.model.costs.clone(),
            max_len: self.max_len,
            threshold: last.cost,
            ties: (tied.map(|class| class.count).sum::<usize>() - surplus) as u64,
        };
        Some((shape, self.mass - last.mass * surplus as u64 / last.count as u64))
    }

    /// Adds the cheapest class of leaves, unless the length limit leaves none.
    fn add_class(&mut self) -> Option<()> {
        let Self { classes, queues, max_len, .. } = self;
        let mut cheapest = (u64::MAX, 0);
        for queue in queues.iter_mut() {
            if queue.cost > cheapest.0 {
                break;
            }
            while classes.get(queue.next).is_some_and(|parent| parent.len + 1 >= *max_len) {
                queue.next += 1;
            }
            if let Some(parent) = classes.get(queue.next) {
                cheapest = cheapest.min((parent.cost + queue.cost, parent.len + 1));
            }
        }
        let (cost, len) = Some(cheapest).filter(|&(_, len)| len > 0)?;
        let mut class = Class { cost, len, count: 0, mass: 0 };
        for queue in queues.iter_mut().take_while(|queue| queue.cost <= cost) {
            if let Some(parent) = classes.get(queue.next)
                && (parent.cost + queue.cost, parent.len + 1) == cheapest
            {
                class.count += parent.count;
                class.mass += (parent.mass * queue.mass) >> MASS_BITS;
                queue.next += 1;
            }
        }
        classes.push(class);
        self.count += class.count;
        self.mass += class.mass;
        Some(())
    }
}
