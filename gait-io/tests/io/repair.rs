//! Faults of the clock and of cells, in files whose samples tell their true time.

use crate::reader::{HEADER, blocks, even, file, worst_time_error_s};
use gait_core::Recording;
use gait_io::{ErrorKind, ReadOptions, Reader, Warning, inspect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A stamp and the true time of its sample.
type Row = (f64, f64);
const UNIX_S: f64 = 1.7e9;
/// Longer than the first rows, which are read apart from the rest.
const LONG: u32 = 90_000;

fn rows(rate_hz: f64, len: u32) -> Vec<Row> {
    even(rate_hz, 0..len).map(|time_s| (UNIX_S + time_s, time_s)).collect()
}

fn text(rows: &[Row]) -> String {
    let lines =
        rows.iter().map(|(stamp_s, time_s)| format!("{stamp_s:.4},{},0,9.8\n", time_s / 1e3));
    HEADER.to_owned() + &lines.collect::<String>()
}

fn samples(blocks: &[Recording]) -> usize {
    blocks.iter().map(|block| block.span().len()).sum()
}

fn says(warnings: &[Warning], words: &str) -> bool {
    warnings.iter().any(|warning| warning.to_string().contains(words))
}

#[test]
fn a_fault_among_the_stamps_costs_no_sample_and_no_time() {
    type Fault = fn(&mut Vec<Row>, usize);
    let faults: [(&str, Fault); 11] = [
        ("placed", |rows, at| rows[at].0 = 0.0),
        ("placed", |rows, at| rows[at..at + 3000].iter_mut().for_each(|row| row.0 = 0.0)),
        ("placed", |rows, at| rows[at].0 = f64::NAN),
        ("placed", |rows, at| rows[at].0 += 3e8),
        ("placed", |rows, at| rows[at].0 = rows[at - 1].0),
        ("repeated", |rows, at| rows.insert(at, rows[at])),
        ("repeated", |rows, at| drop(rows.splice(at..at, rows[at - 50..at].to_vec()))),
        ("sorted", |rows, at| rows.swap(at, at + 1)),
        ("sorted", |rows, at| rows[at..at + 60].rotate_left(30)),
        ("steps back", |rows, at| rows[at..].iter_mut().for_each(|row| row.0 -= 3600.0)),
        ("steps back", |rows, at| rows[at..].iter_mut().for_each(|row| row.0 -= 0.503)),
    ];
    for (number, (words, fault)) in faults.into_iter().enumerate() {
        let mut rows = rows(100.0, LONG);
        [500, 80_000].into_iter().for_each(|at| fault(&mut rows, at));
        let (blocks, warnings) = blocks(text(&rows)).unwrap();
        assert!(says(&warnings, words), "{number}: {warnings:?}");
        assert!(samples(&blocks).abs_diff(LONG as usize) <= 1, "{number}: {warnings:?}");
        assert!(worst_time_error_s(&blocks) < 1e-3, "{number}: {warnings:?}");
    }
}

#[test]
fn a_wrong_first_or_last_stamp_is_no_gap_of_years() {
    for (at, stamp_s) in [(0, UNIX_S - 3e8), (0, 0.0), (0, UNIX_S + 3e8), (999, UNIX_S + 3e8)] {
        let mut rows = rows(50.0, 1000);
        rows[at].0 = stamp_s;
        let found = inspect(file(text(&rows)).path(), &ReadOptions::default()).unwrap();
        assert!(found.missing_s == 0.0 && (found.duration_s - 20.0).abs() < 0.03, "{found:?}");
    }
}

#[test]
fn a_stale_first_row_and_the_pauses_of_a_phone_are_missing_time() {
    let mut rows = rows(10.0, 6000);
    rows.retain(|row| row.1 == 0.0 || row.1 % 60.0 >= 49.95);
    let found = inspect(file(text(&rows)).path(), &ReadOptions::default()).unwrap();
    assert_eq!((found.samples, found.rate_hz), (1001, 10.0));
    assert!((found.missing_s - 499.9).abs() < 0.01, "{found:?}");
    assert_eq!(found.start_time.unwrap().to_string(), "2023-11-14T22:13:20.000Z");
}

#[test]
fn stamps_in_whole_seconds_are_spread_around_a_gap() {
    for (rate_hz, len) in [(100.0, LONG), (31.25, 5000), (51.2, 5000)] {
        let mut rows = rows(rate_hz, len);
        rows.iter_mut().for_each(|row| row.0 = (row.0 + 0.4).floor());
        rows.drain(2010..3020);
        let (blocks, warnings) = blocks(text(&rows)).unwrap();
        assert!((blocks[0].span().rate_hz() - rate_hz).abs() < 0.02, "{rate_hz}");
        assert!(says(&warnings, "spread") && says(&warnings, "a hole"), "{warnings:?}");
        assert!(worst_time_error_s(&blocks) < 2.5 / rate_hz, "{rate_hz}");
    }
}

#[test]
fn packets_stamped_on_arrival_are_spread_around_a_lost_one() {
    let mut rows = rows(100.0, 6000);
    for (packet, rows) in rows.chunks_mut(10).enumerate() {
        let arrival_s = rows[9].0 + (packet * 7 % 5) as f64 * 0.008;
        rows.iter_mut().enumerate().for_each(|(at, row)| row.0 = arrival_s + at as f64 * 1e-4);
    }
    rows.drain(3000..3010);
    let (blocks, _) = blocks(text(&rows)).unwrap();
    assert!((blocks[0].span().rate_hz() - 100.0).abs() < 0.1 && blocks.len() == 1);
    assert!(worst_time_error_s(&blocks) < 0.02);
}

#[test]
fn a_change_of_rate_is_followed_and_reported() {
    let mut rows = rows(100.0, 20_000);
    rows.retain(|row| row.1 < 150.0 || (row.1 * 100.0).round() % 4.0 == 0.0);
    let (blocks, warnings) = blocks(text(&rows)).unwrap();
    assert!(worst_time_error_s(&blocks) < 1e-3 && says(&warnings, "25.0 Hz"), "{warnings:?}");
}

#[test]
fn a_sample_a_minute_is_refused() {
    let error = blocks(text(&rows(1.0 / 60.0, 500))).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Limit { .. }), "{error}");
}

#[test]
fn sensors_on_alternate_rows_are_joined_on_time() {
    let line = |(row, time_s): (usize, f64)| match row % 2 {
        0 => format!("{time_s},{},0,9.8,,,\n", time_s / 1e3),
        _ => format!("{time_s},,,,{time_s},0,0\n"),
    };
    let lines: String = even(200.0, 0..2 * LONG).enumerate().map(line).collect();
    let (blocks, _) =
        blocks(format!("time_s,acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z\n{lines}")).unwrap();
    assert_eq!((samples(&blocks), blocks[0].span().rate_hz()), (LONG as usize, 100.0));
    for span in blocks.iter().map(Recording::span) {
        let mut gyr = span.gyr_radps().unwrap()[0].iter().enumerate().skip(1);
        assert!(gyr.all(|(at, x)| (x.to_degrees() - span.time_s(at as f64)).abs() < 1e-6));
    }
}

#[test]
fn the_unit_is_found_behind_rows_of_zeros() {
    for one_g in [1.0, 1000.0, 9.806_65] {
        let line =
            |time_s: f64| format!("{time_s},0,{},0\n", if time_s < 700.0 { 0.0 } else { -one_g });
        let lines: String = even(100.0, 0..LONG).map(line).collect();
        let span = blocks(HEADER.to_owned() + &lines).unwrap().0.remove(0);
        assert_eq!(span.span().start_s(), 700.0);
        assert!((span.span().acc_mps2()[1][0] + 9.806_65).abs() < 1e-9);
    }
}

#[test]
fn idle_sleep_is_missing_time() {
    let head = "------------ Data File Created By ActiGraph GT3X+ ActiLife v6.13.3 Firmware v1.7.2 \
        date format M/d/yyyy at 30 Hz  Filter Normal -----------\nSerial Number: X\nStart Time 18:40:00\n\
        Start Date 9/17/2019\nEpoch Period (hh:mm:ss) 00:00:00\nDownload Time 19:20:05\n\
        Download Date 9/17/2019\nCurrent Memory Address: 0\nCurrent Battery Voltage: 4.18     Mode = 12\n\
        --------------------------------------------------\nAccelerometer X,Accelerometer Y,Accelerometer Z\n";
    let line = |row: u32| format!("0.00{},0,1\n", if row % 900 < 300 { row % 7 } else { 9 });
    let text = head.to_owned() + &(0..1800).map(line).collect::<String>();
    let found = inspect(file(text).path(), &ReadOptions::default()).unwrap();
    assert!(found.samples == 1800 && (found.missing_s - 40.0).abs() < 0.1, "{found:?}");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_stamps_give_blocks_in_order_or_an_error(
        step_s in prop::sample::select(vec![1e-4, 0.05, 1.0]),
        len in 2..3000_u32,
        faults in prop::collection::vec((0..3000_usize, 1..300_usize, 0..6, -9..12), 0..12),
    ) {
        let mut rows = rows(50.0, len);
        rows.iter_mut().for_each(|row| row.0 = (row.0 / step_s).floor() * step_s);
        for (at, count, kind, power) in faults {
            let by_s = 3f64.powi(2 * power);
            for row in rows.iter_mut().skip(at).take(count) {
                *row = [(row.0 + by_s, row.1), (row.0 - by_s, row.1), (by_s, row.1), (f64::NAN, row.1),
                    (row.0, f64::NAN), (row.0 + (row.1 * 1e3).sin() * by_s, row.1)][kind as usize];
            }
        }
        let file = file(text(&rows));
        let mut end_s = 0.0;
        for block in Reader::open(file.path(), &ReadOptions::default()).into_iter().flatten() {
            let block = block.unwrap();
            prop_assert!(block.span().start_s() >= end_s - 1e-5);
            end_s = block.span().end_s();
        }
    }
}
