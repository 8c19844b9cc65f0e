//! What a writer makes of a block.

use crate::context::Context;
use crate::planner::Level;

/// A block, coded.
#[derive(Debug)]
pub struct Coded {
    /// Its elements.
    pub count: usize,
    /// Its bytes.
    pub payload: Vec<u8>,
    /// Its order-0 entropy, if it is a bitmap or carries a set on.
    pub entropy_bits: Option<f64>,
}

impl Coded {
    /// Estimates can mislead even a thorough search, so the default competes too: the best
    /// level is never the larger.
    pub(crate) fn new(
        count: usize,
        context: Context,
        write: impl Fn(Context, &mut Vec<u8>),
    ) -> Self {
        const SMALL: usize = 256;
        let mut payload = Vec::with_capacity(SMALL);
        write(context, &mut payload);
        if context.level == Level::BEST {
            let mut other = Vec::new();
            write(context.at_level(Level::DEFAULT), &mut other);
            if other.len() < payload.len() {
                payload = other;
            }
        }
        payload.shrink_to(2 * payload.len().max(SMALL));
        Self { count, payload, entropy_bits: None }
    }
}
