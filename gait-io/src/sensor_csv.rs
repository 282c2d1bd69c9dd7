//! The CSV layout of a recording, read and written.

use crate::Result;
use crate::row::{ACC, CHANNEL_NAMES, CHANNELS, GYR, MAG, QUAT, Row};
use crate::table::Table;
use gait_core::{Gravity, Span};
use std::io::{self, BufWriter, Write};
use std::path::Path;

const TIME_NAME: &str = "time_s";
/// Six decimals: a microsecond, and finer than any wearable sensor resolves.
const WRITTEN_STEPS_PER_UNIT: f64 = 1e6;

pub(crate) struct SensorCsv {
    table: Table,
    time_column: usize,
    /// Each channel that is present, with its column.
    columns: Vec<(usize, usize)>,
    first_stamp_s: Option<f64>,
    last_stamp_s: f64,
}

impl SensorCsv {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let table = Table::open(path)?;
        let time_column = table.column(TIME_NAME)?;
        let mut columns = Vec::new();
        for sensor in [ACC, GYR, MAG, QUAT] {
            let mut wanted = sensor == ACC;
            for name in &CHANNEL_NAMES[sensor.clone()] {
                wanted |= table.optional_column(name)?.is_some();
            }
            for channel in sensor.filter(|_| wanted) {
                columns.push((channel, table.column(CHANNEL_NAMES[channel])?));
            }
        }
        Ok(Self { table, time_column, columns, first_stamp_s: None, last_stamp_s: f64::MIN })
    }

    pub(crate) fn channels(&self) -> Vec<usize> {
        self.columns.iter().map(|&(channel, _)| channel).collect()
    }

    /// The stamp that the times of all rows are counted from, once a row has been read.
    pub(crate) fn first_stamp_s(&self) -> Option<f64> {
        self.first_stamp_s
    }

    pub(crate) fn next_row(&mut self) -> Result<Option<Row>> {
        if !self.table.next_row()? {
            return Ok(None);
        }
        let stamp_s = self.table.number(self.time_column)?;
        if stamp_s <= self.last_stamp_s {
            let expected = format!("a time after the row before, {} s", self.last_stamp_s);
            return Err(self.table.unexpected(self.time_column, &expected));
        }
        self.last_stamp_s = stamp_s;
        let mut values = [0.0; CHANNELS];
        for &(channel, column) in &self.columns {
            values[channel] = self.table.number(column)?;
        }
        values[GYR].iter_mut().for_each(|rate| *rate = rate.to_radians());
        Ok(Some(Row { time_s: stamp_s - *self.first_stamp_s.get_or_insert(stamp_s), values }))
    }
}

/// Writes `span` as CSV in the layout that [`Reader`](crate::Reader) reads: every channel that it
/// has, angular rate in deg/s, at most six decimals. The writer needs no buffer of its own.
///
/// # Errors
/// The writer fails, or the span's acceleration lacks gravity and it has no quaternions.
pub fn write_csv(writer: impl Write, span: Span<'_>) -> io::Result<()> {
    if span.gravity() != Gravity::Included && span.quat_wxyz().is_none() {
        let cause =
            "gravity was removed from the acceleration, so the CSV layout needs quaternions";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let columns: Vec<(usize, &[f64])> = (ACC.zip(span.acc_mps2()))
        .chain(GYR.zip(span.gyr_radps().into_iter().flatten()))
        .chain(MAG.zip(span.mag().into_iter().flatten()))
        .chain(QUAT.zip(span.quat_wxyz().into_iter().flatten()))
        .collect();
    let mut writer = BufWriter::new(writer);
    let names: Vec<_> = columns.iter().map(|&(channel, _)| CHANNEL_NAMES[channel]).collect();
    writeln!(writer, "{TIME_NAME},{}", names.join(","))?;
    for index in 0..span.len() {
        write!(writer, "{}", rounded(span.time_s(index as f64)))?;
        for (channel, samples) in &columns {
            let value = samples[index];
            let value = if GYR.contains(channel) { value.to_degrees() } else { value };
            write!(writer, ",{}", rounded(value))?;
        }
        writeln!(writer)?;
    }
    writer.flush()
}

fn rounded(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (value * WRITTEN_STEPS_PER_UNIT).round() / WRITTEN_STEPS_PER_UNIT + 0.0
}
