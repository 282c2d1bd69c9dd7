#![cfg(feature = "cwa")]

use super::{counts, read, refusal, survives_damage};

const PACKED: u8 = 0x30;

fn mend(file: &mut [u8]) {
    for block in file.as_chunks_mut::<512>().0.iter_mut().skip(2) {
        let words = block[..510].as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
        let rest = words.fold(0, u16::wrapping_sub);
        block[510..].copy_from_slice(&rest.to_le_bytes());
    }
}

/// Nominally 100 Hz, from 23:59:58 on 29 February 2020. Old firmware stamps whole seconds only.
fn file(layout: u8, blocks: usize, true_hz: f64, has_fraction: bool) -> Vec<u8> {
    let axes = usize::from(layout >> 4);
    let count = if layout == PACKED { 120 } else { 240 / axes };
    let mut file = b"MD\xfc\x03".to_vec();
    file.resize(1024, 0xff);
    for sequence in 0..blocks {
        let first = sequence * count;
        let stamp_s = (first + count) as f64 / true_hz;
        let (second, fraction) = (stamp_s as u32, stamp_s.fract());
        let (fraction, index) = if has_fraction {
            let ticks = (fraction * 32768.0) as u32;
            (0x8000 | ticks as u16, count as i16 - (ticks * 100 / 32768) as i16)
        } else {
            (77, (f64::from(second) * true_hz - first as f64).round() as i16)
        };
        let date = match second {
            0 | 1 => 2 << 22 | 29 << 17 | 23 << 12 | 59 << 6 | (58 + second),
            _ => 3 << 22 | 1 << 17 | ((second - 2) / 60) << 6 | ((second - 2) % 60),
        };
        // 2048 counts in one g, and 250 deg/s.
        let scales: u16 = if axes > 3 { 3 << 13 | 5 << 10 | 99 } else { 99 };
        let mut block = b"AX\xfc\x01".to_vec();
        block.extend(fraction.to_le_bytes());
        block.extend([0, sequence as u32, 20 << 26 | date].map(u32::to_le_bytes).as_flattened());
        block.extend(scales.to_le_bytes());
        block.extend([0, 0, 0, 0, 0x4a, layout]);
        block.extend([index, count as i16].map(i16::to_le_bytes).as_flattened());
        for [x, y, z] in (first..first + count).map(counts) {
            if layout == PACKED {
                let exponent = x.trailing_zeros().min(3);
                let [x, y, z] = [x, y, z].map(|value| (value >> exponent) as u32 & 0x3ff);
                block.extend((exponent << 30 | z << 20 | y << 10 | x).to_le_bytes());
            } else {
                let all = [16384, -8192, 0, 8 * x, 8 * y, 8 * z, 320, -160, 16];
                let values = if axes == 3 { &[x, y, z] } else { &all[..axes] };
                block.extend(values.iter().flat_map(|value| value.to_le_bytes()));
            }
        }
        block.resize(512, 0);
        file.extend(block);
    }
    mend(&mut file);
    file
}

fn in_g(_: usize, counts: f64) -> f64 {
    counts / 256.0
}

#[test]
fn every_layout_gives_its_values() {
    for (layout, count) in [(PACKED, 120), (0x32, 80), (0x62, 40), (0x92, 26)] {
        let read = read(&file(layout, 30, 100.0, true)).unwrap();
        assert_eq!((read.lengths(), &*read.start), (vec![30 * count], "2020-02-29T23:59:58.000"));
        read.assert_true(100.0, in_g, 0.01);
        let span = read.stretches[0].span();
        let gyr_degps = span.gyr_radps().map(|gyr| gyr.map(|axis| axis[0].to_degrees().round()));
        assert_eq!(gyr_degps, (layout > 0x32).then_some([125.0, -63.0, 0.0]));
        let mag = span.mag().map(|mag| mag.map(|axis| axis[0]));
        assert_eq!(mag, (layout == 0x92).then_some([20.0, -10.0, 1.0]));
    }
}

#[test]
fn times_follow_the_stamps_and_not_the_nominal_rate() {
    for (layout, has_fraction) in [(PACKED, true), (PACKED, false), (0x32, false), (0x62, true)] {
        for true_hz in [97.0, 103.0] {
            let read = read(&file(layout, 100, true_hz, has_fraction)).unwrap();
            assert_eq!(read.stretches.len(), 1);
            read.assert_true(true_hz, in_g, 5.0);
        }
    }
}

#[test]
fn a_damaged_block_costs_only_itself() {
    let sound = file(PACKED, 30, 100.0, true);
    let at = 1024 + 10 * 512;
    let (mut flipped, mut blank, mut short, mut undated) =
        (sound.clone(), sound.clone(), sound.clone(), sound);
    flipped[at + 99] ^= 1;
    blank[at..at + 512].fill(0);
    short.drain(at + 50..at + 57);
    undated[at + 14..at + 18].fill(0);
    mend(&mut undated);
    for bytes in [flipped, blank, short, undated] {
        let read = read(&bytes).unwrap();
        assert_eq!(read.lengths(), [1200, 2280]);
        read.assert_true(100.0, in_g, 0.01);
        read.assert_warns("damaged blocks, left out: 1, the first at block 11");
    }
}

#[test]
fn a_cut_off_end_costs_its_block() {
    let read = read(&file(PACKED, 30, 100.0, true)[..1024 + 20 * 512 + 300]).unwrap();
    assert_eq!(read.lengths(), [2400]);
    read.assert_warns("cut off after block 20");
}

#[test]
fn errors_name_the_block() {
    let mut bytes = file(PACKED, 30, 100.0, true);
    assert!(refusal(&bytes[..1024]).contains("block 1: found no samples"));
    bytes[1024 + 4 * 512 + 24] = 0x49;
    mend(&mut bytes);
    assert!(refusal(&bytes).contains("block 5: found 3 packed axes at 50 Hz"));
}

#[test]
fn no_damage_crashes_it() {
    survives_damage(&file(PACKED, 6, 99.0, true), mend);
    survives_damage(&file(0x92, 12, 99.0, false), mend);
}
