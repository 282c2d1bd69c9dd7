//! Walking along a signal while it stays between two levels, in logarithmic time.

/// Each level of the tree summarises 2⁴ entries of the one below.
const FAN_BITS: usize = 4;
const FAN: usize = 1 << FAN_BITS;

/// The lowest and the highest sample of a stretch.
type Extent = (f64, f64);

/// A finite signal with the extents of its aligned stretches of 16, 256, … samples.
pub(crate) struct RangeTree<'a> {
    signal: &'a [f64],
    levels: Vec<Vec<Extent>>,
}

/// Unlike `f64::min` and `f64::max`, these comparisons are one instruction each.
#[inline(always)]
fn join(a: Extent, b: Extent) -> Extent {
    (if a.0 < b.0 { a.0 } else { b.0 }, if a.1 > b.1 { a.1 } else { b.1 })
}

fn summarise<T: Copy>(entries: &[T], extent: impl Fn(T) -> Extent) -> Vec<Extent> {
    let of_stretch = |stretch: &[T; FAN]| {
        let halves: [Extent; FAN / 2] =
            std::array::from_fn(|at| join(extent(stretch[at]), extent(stretch[at + FAN / 2])));
        halves[1..].iter().copied().fold(halves[0], join)
    };
    entries.as_chunks().0.iter().map(of_stretch).collect()
}

impl<'a> RangeTree<'a> {
    pub(crate) fn new(signal: &'a [f64]) -> Self {
        let mut levels = vec![summarise(signal, |sample| (sample, sample))];
        while let Some(top) = levels.last().filter(|top| top.len() >= FAN) {
            levels.push(summarise(top, |extent| extent));
        }
        Self { signal, levels }
    }

    /// Walks from `from` over at most `reach` further samples, while they are above `floor` and
    /// not above `ceiling`. Returns how many it passed, and the lowest of them and of the start.
    #[inline]
    pub(crate) fn walk<const RIGHT: bool>(
        &self,
        from: usize,
        reach: usize,
        (floor, ceiling): Extent,
    ) -> (usize, f64) {
        let reach = reach.min(if RIGHT { self.signal.len() - 1 - from } else { from });
        let (mut passed, mut lowest) = (0, self.signal[from]);
        // Passes the next stretch of one level if it fits. `Some(true)` means that the walk is
        // then at the edge of a stretch of the level above.
        let mut advance = |level: usize| {
            let bits = FAN_BITS * level;
            if reach - passed < 1 << bits {
                return None;
            }
            let entry = (if RIGHT { from + passed + 1 } else { from - passed - 1 }) >> bits;
            let (low, high) = match level {
                0 => (self.signal[entry], self.signal[entry]),
                _ => *self.levels.get(level - 1)?.get(entry)?,
            };
            if low <= floor || high > ceiling {
                return None;
            }
            passed += 1 << bits;
            lowest = if low < lowest { low } else { lowest };
            Some((entry + usize::from(RIGHT)).is_multiple_of(FAN))
        };
        let mut level = 0;
        while let Some(at_edge) = advance(level) {
            level += usize::from(at_edge);
        }
        for level in (0..level).rev() {
            while advance(level).is_some() {}
        }
        (passed, lowest)
    }
}
