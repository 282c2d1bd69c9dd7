#![cfg(feature = "geneactiv")]

use super::{counts, read, refusal, survives_damage};

const GAINS: [f64; 3] = [25344.0, 25870.0, 25470.0];
const OFFSETS: [f64; 3] = [1104.0, 454.0, -1433.0];
const RATE_HZ: f64 = 300.0 / 3.5;

fn file(pages: usize) -> String {
    let mut text = "Device Identity\r\nMeasurement Frequency:85.7 Hz\r\nNotes:\0\0\r\n".to_owned();
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        text += &format!("{name} gain:{}\r\n{name} offset:{}\r\n", GAINS[axis], OFFSETS[axis]);
    }
    text += &format!("Number of Pages:{pages}\r\n\r\n");
    for page in 0..pages {
        let ms = 500 + 3500 * page;
        text += &format!("Recorded Data\r\nSequence Number:{page}\r\n");
        text += &format!("Page Time:2013-5-30 10:12:{:02}:{:03}\r\n", ms / 1000, ms % 1000);
        text += "Temperature:21.5\r\nMeasurement Frequency:85.7\r\n";
        for sample in 300 * page..300 * (page + 1) {
            let [x, y, z] = counts(sample).map(|value| value & 0xfff);
            text += &format!("{x:03X}{y:03X}{z:03X}0F2");
        }
        text += "\r\n";
    }
    text
}

fn in_g(axis: usize, counts: f64) -> f64 {
    (counts * 100.0 - OFFSETS[axis]) / GAINS[axis]
}

#[test]
fn samples_are_calibrated_and_the_rate_is_not_the_rounded_one() {
    for text in [file(12), file(12).replace("\r\n", "\n"), file(12).replace("85.7", "85,7")] {
        let read = read(text.as_bytes()).unwrap();
        assert_eq!((read.lengths(), &*read.start), (vec![3600], "2013-05-30T10:12:00.500"));
        read.assert_true(RATE_HZ, in_g, 0.0);
        assert_eq!(read.warnings, "");
    }
}

#[test]
fn a_damaged_page_costs_only_itself() {
    let sound = file(12);
    let page = sound.find("Sequence Number:4").unwrap();
    for (at, length, with) in [(900, 1, "x"), (900, 12, ""), (900, 1, "\n"), (34, 1, "13")] {
        let mut text = sound.clone();
        text.replace_range(page + at..page + at + length, with);
        let read = read(text.as_bytes()).unwrap();
        assert_eq!(read.lengths(), [1200, 2100]);
        read.assert_true(RATE_HZ, in_g, 0.0);
        read.assert_warns("damaged pages, left out: 1, the first at page 5");
    }
}

#[test]
fn a_cut_off_file_keeps_every_whole_sample() {
    let text = file(4);
    let last_page = text.rfind("Recorded Data").unwrap();
    for (end, samples) in [(text.len() - 2 - 125, 1189), (last_page, 900), (last_page + 30, 900)] {
        let read = read(&text.as_bytes()[..end]).unwrap();
        assert_eq!(read.lengths(), [samples]);
        read.assert_warns("cut off");
    }
}

#[test]
fn a_file_without_calibration_is_refused() {
    assert!(refusal(file(2).replace("25870", "0").as_bytes()).contains("\"y gain: 0\""));
}

#[test]
fn no_damage_crashes_it() {
    survives_damage(file(3).as_bytes(), |_| {});
}
