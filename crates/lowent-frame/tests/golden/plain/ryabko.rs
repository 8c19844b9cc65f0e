//! The Ryabko-Sharova payload.

use super::arith::Stream;
use super::input::Input;
use super::{Form, Result, require};

pub(super) fn read(input: &mut Input, n: usize) -> Result<Vec<bool>> {
    let head = input.at_most(n, "the rare bits are too many")?;
    let (k, inverted) = (head / 2, head % 2 == 1);
    input.met.insert((Form::RyabkoInverted, inverted.into()));
    let mut bits = vec![false; n];
    if k > 0 {
        let code = Code::of_ratio(k as u128, n as u128);
        let mut stream = Stream::new(input.take_rest());
        for block in bits.chunks_mut(code.l) {
            code.block(&mut stream, block)?;
        }
        stream.finish()?;
        require(bits.iter().filter(|&&bit| bit).count() == k, "another number of rare bits")?;
    }
    Ok(bits.into_iter().map(|bit| bit != inverted).collect())
}

struct Code {
    l: usize,
    k0: u128,
    k_hat: u128,
    /// The page's `K[1]` to `K[l − 1]`.
    k: Vec<u128>,
}

impl Code {
    /// With t = w = 63, `round` is `scale`.
    fn of_ratio(x: u128, y: u128) -> Self {
        const UNIT: u128 = 1 << 63;
        let scale = |x: u128| x.clamp(1, UNIT - 1) * 2;
        let a = (x * UNIT / y).max(1);
        let l = (1..1 << 20).find(|l| l * l * x >= y).unwrap_or(1 << 20) as usize;
        let q = UNIT - a;
        let (mut power, mut sum) = (UNIT, 0);
        for _ in 0..l {
            sum += power;
            power = power * q / UNIT;
        }
        let k0 = scale(UNIT - power);
        let mut k = Vec::new();
        for _ in 1..l {
            k.push(scale((UNIT * UNIT + sum / 2) / sum));
            power = power * UNIT / q;
            sum -= power;
        }
        Self { l, k0, k_hat: scale(a), k }
    }

    fn block(&self, stream: &mut Stream, block: &mut [bool]) -> Result<()> {
        if stream.bit(self.k0) {
            let first = (0..block.len())
                .find(|&i| i == self.l - 1 || stream.bit(self.k[i]))
                .ok_or("a short block has no 1")?;
            block[first] = true;
            block[first + 1..].fill_with(|| stream.bit(self.k_hat));
        }
        Ok(())
    }
}
