//! A sample of integers, with the neighbours of each at any lag.

use crate::sample::WINDOW_LEN;
use lowent_kernels::{Lane, dispatch, sample_windows};
use std::cell::RefCell;
use std::rc::Rc;

/// Differences keep up to so many first values apart, so a sample starts after them.
const HEADS: usize = 2;

/// A *column* has, for each sampled value, the one that lies some lag before it, or 0 if there is none.
/// Each is made when it is first asked for.
pub(super) struct Columns<'a, T> {
    /// The sampled values, in windows of neighbours. There is one at least.
    pub(super) own: Rc<Vec<T>>,
    /// The column at the lag 1.
    pub(super) before: Rc<Vec<T>>,
    make: Box<dyn Fn(usize) -> Vec<T> + 'a>,
    made: RefCell<Vec<(usize, Rc<Vec<T>>)>>,
}

impl<'a, T: Lane> Columns<'a, T> {
    pub(super) fn new(make: impl Fn(usize) -> Vec<T> + 'a) -> Self {
        let (own, before) = (Rc::new(make(0)), Rc::new(make(1)));
        Self { own, before, make: Box::new(make), made: RefCell::default() }
    }

    /// So many `windows` of `values`, of which there is one at least.
    pub(super) fn of(values: &'a [T], windows: usize) -> Self {
        let places = Places::new(values.len(), windows);
        Self::new(move |lag| {
            let mut column = Vec::with_capacity(places.starts.len() * places.window_len);
            for &start in &places.starts {
                match start.checked_sub(lag) {
                    Some(from) if places.window_len == WINDOW_LEN => {
                        column.extend_from_slice(&values[from..][..WINDOW_LEN])
                    }
                    Some(from) => column.extend_from_slice(&values[from..][..places.window_len]),
                    None => column.extend(places.lagged(start, lag, |at| values[at])),
                }
            }
            column
        })
    }

    /// The same for `len` values that lie nowhere side by side.
    pub(super) fn of_each(len: usize, windows: usize, value: impl Fn(usize) -> T + 'a) -> Self {
        let places = Places::new(len, windows);
        Self::new(move |lag| {
            let mut column = Vec::with_capacity(places.starts.len() * places.window_len);
            places
                .starts
                .iter()
                .for_each(|&start| column.extend(places.lagged(start, lag, &value)));
            column
        })
    }

    pub(super) fn at(&self, lag: usize) -> Rc<Vec<T>> {
        if lag <= 1 {
            return Rc::clone(if lag == 0 { &self.own } else { &self.before });
        }
        if let Some((_, column)) = self.made.borrow().iter().find(|&&(own, _)| own == lag) {
            return Rc::clone(column);
        }
        let column = Rc::new((self.make)(lag));
        self.made.borrow_mut().push((lag, Rc::clone(&column)));
        column
    }

    /// The sample of the values after `map`, which keeps each in its place.
    pub(super) fn mapped<'b, N: Lane>(
        &'b self,
        map: impl Fn(&[T]) -> Vec<N> + 'b,
    ) -> Columns<'b, N> {
        Columns::new(move |lag| map(&self.at(lag)))
    }

    /// The sample of the values that pass `keep`, which takes a value and the one before it, unless
    /// there are none. They have no rows. A neighbour that is `skipped` gives way to the last that was kept.
    pub(super) fn filtered(
        &self,
        keep: impl Fn(T, T) -> bool,
        skipped: Option<T>,
    ) -> Option<Columns<'static, T>> {
        let mut columns = [(); 3].map(|()| Vec::with_capacity(self.len()));
        let two_back = self.at(if skipped.is_some() { 2 } else { 1 });
        for ((&value, &last), &earlier) in self.own.iter().zip(&*self.before).zip(&*two_back) {
            if keep(value, last) {
                let last = if Some(last) == skipped {
                    columns[0].last().copied().unwrap_or(value)
                } else {
                    last
                };
                let earlier = if Some(earlier) == skipped { last } else { earlier };
                columns
                    .iter_mut()
                    .zip([value, last, earlier])
                    .for_each(|(column, value)| column.push(value));
            }
        }
        (!columns[0].is_empty()).then(|| Columns::new(move |lag| columns[lag.min(2)].clone()))
    }

    pub(super) fn len(&self) -> usize {
        self.own.len()
    }

    /// How many sampled values pass `test`, which takes a value and the one before it.
    #[inline(always)]
    pub(super) fn count(&self, test: impl Fn(T, T) -> bool) -> usize {
        let pairs = self.own.iter().zip(&*self.before);
        let passed = pairs.map(|(&value, &before)| test(value, before));
        // Narrow values are counted faster in narrow lanes, which no sample overflows.
        dispatch!(_ => if T::BITS <= 16 { passed.map(u16::from).sum::<u16>().into() } else { passed.map(u32::from).sum::<u32>() as usize })
    }

    pub(super) fn share(&self, count: usize) -> f32 {
        count as f32 / self.len() as f32
    }
}

/// Where the windows of a sample start. Few values are one window.
struct Places {
    starts: Vec<usize>,
    window_len: usize,
}

impl Places {
    fn new(len: usize, windows: usize) -> Self {
        let first = if len > 2 * HEADS { HEADS } else { 0 };
        if len - first <= windows * WINDOW_LEN {
            return Self { starts: vec![first], window_len: len - first };
        }
        let starts =
            sample_windows(len - first, windows, WINDOW_LEN).map(|window| first + window.start);
        Self { starts: starts.collect(), window_len: WINDOW_LEN }
    }

    fn lagged<T: Lane>(
        &self,
        start: usize,
        lag: usize,
        value: impl Fn(usize) -> T,
    ) -> impl Iterator<Item = T> {
        (start..start + self.window_len).map(move |at| at.checked_sub(lag).map_or(T::ZERO, &value))
    }
}

/// A column of a sample after `map`, with stand-ins where that gives nothing. The first may be `usual`.
pub(super) fn mend<T: Lane>(column: &[T], usual: T, map: impl Fn(T) -> Option<T>) -> Vec<T> {
    let mut mended = Vec::with_capacity(column.len());
    for window in column.chunks(WINDOW_LEN) {
        // What lies before a window is not known, and is most like the window's own values.
        let mut last = window.iter().find_map(|&value| map(value)).unwrap_or(usual);
        mended.extend(window.iter().map(|&value| {
            last = map(value).unwrap_or(last);
            last
        }));
    }
    mended
}
