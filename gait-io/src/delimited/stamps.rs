//! The time of each row: which columns tell it, and how they become seconds.

use super::head::Head;
use super::layout::Layout;
use super::names::Quantity;
use super::units::{Unit, squashed};
use super::wrap::Unwrapper;
use super::{calendar, dates, ticks};
use crate::scan::vectorised;
use crate::text::Column;
use crate::{ErrorKind, ReadOptions, Result, StartTime, Warning};

/// How the columns that tell the time are turned into seconds from the origin.
pub(super) struct Stamps {
    /// The time, and then a date to add to it. None in a file whose rows are counted.
    pub(super) columns: Vec<Column>,
    pub(super) unwrapper: Unwrapper,
    /// The origin in the column's own unit.
    pub(super) zero: f64,
    pub(super) per_second: f64,
    pub(super) origin_s: f64,
    pub(super) origin_time: Option<StartTime>,
    /// For `gait inspect`.
    pub(super) finding: String,
    pub(super) rows_counted: u64,
}

impl Stamps {
    pub(super) fn counted(per_second: f64, finding: String) -> Self {
        Self {
            columns: Vec::new(),
            unwrapper: Unwrapper::never(),
            zero: 0.0,
            per_second,
            origin_s: 0.0,
            origin_time: None,
            finding,
            rows_counted: 0,
        }
    }

    pub(super) fn new(
        head: &Head<'_>,
        layout: &Layout,
        options: &ReadOptions,
        rate_hz: Option<f64>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let by_name = |quantity| {
            let named = (0..head.labels.len()).filter(move |&column| {
                layout.time_by_name && head.labels[column].quantity == Some(quantity)
            });
            named.filter(|&column| head.cells(column).next().is_some())
        };
        let candidates = by_name(Quantity::Time).chain(by_name(Quantity::Date));
        let time = layout.time.or_else(|| best_clock(head, candidates.collect(), rate_hz));
        if let Some(time) = time {
            if is_numeric(head, time) {
                return ticks::stamps(head, time, options, rate_hz, warnings);
            }
            let date = layout.date.or_else(|| by_name(Quantity::Date).find(|&date| date != time));
            return dates::stamps(head, time, date, options, warnings);
        }
        let Some(rate_hz) = rate_hz else {
            let cause = "there is neither a time column nor a stated rate";
            return Err(head.error(ErrorKind::ambiguous(cause, "--rate-hz")));
        };
        // A counter shows where packets were lost.
        let counter =
            by_name(Quantity::Counter).find(|&column| ticks::counts_rows(&head.numbers(column)));
        Ok(counter.map_or_else(
            || Self::counted(rate_hz, format!("rows counted at {rate_hz} Hz")),
            |column| ticks::counter(head, column, rate_hz),
        ))
    }

    /// Fills `time_s` for `rows` rows from the values of [`Self::columns`].
    pub(super) fn seconds(&mut self, values: &mut [Vec<f64>], rows: usize, time_s: &mut Vec<f64>) {
        if let [time, dates @ ..] = values {
            std::mem::swap(time, time_s);
            for date in dates {
                time_s.iter_mut().zip(date).for_each(|(time, date)| *time += *date);
            }
            self.unwrapper.apply(time_s);
        } else {
            time_s.clear();
            time_s.extend((self.rows_counted..).take(rows).map(|row| row as f64));
            self.rows_counted += rows as u64;
        }
        if (self.zero, self.per_second) != (0.0, 1.0) {
            let (zero, per_second) = (self.zero, self.per_second);
            vectorised(|| time_s.iter_mut().for_each(|time| *time = (*time - zero) / per_second));
        }
    }
}

fn is_numeric(head: &Head<'_>, column: usize) -> bool {
    2 * head.numbers(column).len() >= head.cells(column).count()
}

/// The first stamps of a column in any one unit, good enough to see whether they rise.
fn rough_stamps(head: &Head<'_>, column: usize) -> Vec<f64> {
    if is_numeric(head, column) {
        return head.numbers(column);
    }
    let read = |cell: &str| calendar::parse_in_any_order(cell.as_bytes());
    head.cells(column).filter_map(read).filter_map(|moment| moment.time_s).collect()
}

/// How many steps rise, if the stamps run forwards on the whole.
fn rises(stamps: &[f64]) -> Option<usize> {
    let count = |fits: fn(&[f64]) -> bool| stamps.windows(2).filter(|pair| fits(pair)).count();
    let (up, down) = (count(|pair| pair[1] > pair[0]), count(|pair| pair[1] < pair[0]));
    (up > 3 * down || up > 0 && down <= 2 && 2 * (up + down) < stamps.len()).then_some(up)
}

/// The finest clock, and the first of equally fine ones.
fn best_clock(head: &Head<'_>, columns: Vec<usize>, rate_hz: Option<f64>) -> Option<usize> {
    let rank = |column: usize| {
        let stamps = rough_stamps(head, column);
        // A column called "ms" beside another clock is likely a part of that clock.
        let is_part = Unit::parse(&head.named(&[column])).is_some();
        let is_device_clock = squashed(&head.named(&[column])) == ticks::XSENS_CLOCK;
        let rises = rises(&stamps)?;
        // Tenths, so that a few faulty stamps do not decide.
        Some((is_device_clock, !is_part, (10 * rises + stamps.len() / 2) / stamps.len()))
    };
    let ranked = columns.iter().rev().filter_map(|&column| Some((rank(column)?, column)));
    let best = ranked.max_by_key(|&(rank, _)| rank).map(|(_, column)| column);
    // A clock that starts badly is still the clock, unless it stands still and the rate is known.
    best.or_else(|| {
        columns.into_iter().find(|&column| {
            let stamps = rough_stamps(head, column);
            let stands_still = stamps.iter().all(|&stamp| stamp == 0.0);
            !(stands_still && rate_hz.is_some() || stamps.is_empty() && is_numeric(head, column))
                && (!stamps.is_empty() || head.labels[column].quantity == Some(Quantity::Time))
        })
    })
}

/// How many of the first columns of a table without names tell the time.
pub(super) fn leading_columns(head: &Head<'_>) -> usize {
    let is_text = |column| column < head.table.width() && !is_numeric(head, column);
    if is_text(0) {
        return 1 + usize::from(is_text(1));
    }
    let stamps = head.numbers(0);
    // Three or six columns are whole sensors, and a slow swing may rise for long.
    let is_spare = head.table.width() % 3 == 1;
    usize::from(is_spare && (rises(&stamps).is_some() || stamps.len() < 2))
}
