//! Turns the rows of a matrix into columns.

use lowent_kernels::fearless_simd::{prelude::*, u8x16, u16x8, u32x4, u64x2};
use lowent_kernels::{Token, dispatch};

/// The bytes of a cache line, and of a vector.
pub(super) const LINE: usize = 64;
const VECTOR: usize = 16;

/// A matrix of cells that have `cell` bytes each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Matrix {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) cell: usize,
}

/// Bytes whose rows start so many bytes apart.
pub(super) type Strided<B> = (B, usize);

type Tile = [[u8; LINE]; LINE];

impl Matrix {
    pub(super) fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, ..self }
    }

    /// Copies the matrix `from`, so that each of its columns is a row of `to`.
    pub(super) fn transpose(self, from: Strided<&[u8]>, to: Strided<&mut [u8]>) {
        match self.cell {
            1 => dispatch!(simd => self.by_tiles::<_, u8x16<_>, 16>(simd, from, to)),
            2 => dispatch!(simd => self.by_tiles::<_, u16x8<_>, 8>(simd, from, to)),
            4 => dispatch!(simd => self.by_tiles::<_, u32x4<_>, 4>(simd, from, to)),
            8 => dispatch!(simd => self.by_tiles::<_, u64x2<_>, 2>(simd, from, to)),
            _ => self.by_cells(from, to),
        }
    }

    fn by_cells(self, (from, from_stride): Strided<&[u8]>, (to, to_stride): Strided<&mut [u8]>) {
        let Self { rows, columns, cell } = self;
        for row in 0..rows {
            for column in 0..columns {
                to[column * to_stride + row * cell..][..cell]
                    .copy_from_slice(&from[row * from_stride + column * cell..][..cell]);
            }
        }
    }

    /// Rows that lie a power of two apart crowd each other out of the cache. So a tile goes through
    /// buffers, and every line is read or written once.
    #[inline(always)]
    fn by_tiles<S: Token, V: SimdBase<S, ByteVector = u8x16<S>>, const LANES: usize>(
        self,
        simd: S,
        (from, from_stride): Strided<&[u8]>,
        (to, to_stride): Strided<&mut [u8]>,
    ) {
        let (cell, [mut tile, mut turned]) = (VECTOR / LANES, [[[0; LINE]; LINE]; 2]);
        let side = LINE / cell;
        for row in (0..self.rows).step_by(side) {
            for column in (0..self.columns).step_by(side) {
                let (height, width) = (side.min(self.rows - row), side.min(self.columns - column));
                for (row, line) in (row..).zip(&mut tile[..height]) {
                    let source = &from[row * from_stride + column * cell..];
                    match source.first_chunk() {
                        Some(whole) => *line = *whole,
                        None => line[..source.len()].copy_from_slice(source),
                    }
                }
                for down in 0..height.div_ceil(LANES) {
                    for across in 0..width.div_ceil(LANES) {
                        turn::<S, V, LANES>(simd, &tile, [down, across], &mut turned);
                    }
                }
                for (column, line) in (column..).zip(&turned[..width]) {
                    let room = &mut to[column * to_stride + row * cell..][..height * cell];
                    match room.first_chunk_mut() {
                        Some(whole) => *whole = *line,
                        None => room.copy_from_slice(&line[..height * cell]),
                    }
                }
            }
        }
    }
}

/// Transposes a square of vectors. Interleaving its upper half with its lower half moves one bit of a
/// cell's row into its column, so a few rounds swap them all.
#[inline(always)]
fn turn<S: Token, V: SimdBase<S, ByteVector = u8x16<S>>, const LANES: usize>(
    simd: S,
    tile: &Tile,
    [down, across]: [usize; 2],
    turned: &mut Tile,
) {
    let mut rows = [V::from_bytes(u8x16::splat(simd, 0)); LANES];
    for (row, line) in rows.iter_mut().zip(&tile[down * LANES..][..LANES]) {
        *row = V::from_bytes(u8x16::from_slice(simd, &line[across * VECTOR..][..VECTOR]));
    }
    for _ in 0..LANES.ilog2() {
        let before = rows;
        for at in 0..LANES / 2 {
            (rows[2 * at], rows[2 * at + 1]) = before[at].interleave(before[at + LANES / 2]);
        }
    }
    for (row, line) in rows.iter().zip(&mut turned[across * LANES..][..LANES]) {
        row.to_bytes().store_slice(&mut line[down * VECTOR..][..VECTOR]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lowent_testkit::{Source, on_every_isa};

    #[test]
    fn tiles_give_what_single_cells_do() {
        for (rows, columns) in [(1, 1), (3, 200), (64, 64), (131, 17), (70, 129)] {
            for cell in [1, 2, 4, 8] {
                let (matrix, strides) = (Matrix { rows, columns, cell }, [columns, rows + 3]);
                let [from_stride, to_stride] = strides.map(|cells| cells * cell);
                let from = Source::new(1).bytes(rows * from_stride);
                let mut plain = vec![0; columns * to_stride];
                matrix.by_cells((&from, from_stride), (&mut plain, to_stride));
                let tiled = on_every_isa(|| {
                    let mut to = vec![0; plain.len()];
                    matrix.transpose((&from, from_stride), (&mut to, to_stride));
                    to
                });
                assert_eq!(tiled, plain, "{matrix:?}");
            }
        }
    }
}
