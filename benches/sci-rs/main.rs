//! Runs sci-rs's `sosfiltfilt` on `channel.f64` with `sections.f64`, both in the folder that is named.
//! It writes `sci_rs.f64` there, and prints its best time in seconds.

use sci_rs::signal::filter::{design::Sos, sosfiltfilt_dyn};
use std::{env, error::Error, fs, path::PathBuf, time::Instant};

const SAMPLES: usize = 5;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("give the folder")?);
    let read = |name: &str| -> std::io::Result<Vec<f64>> {
        Ok(fs::read(folder.join(name))?
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(f64::from_le_bytes)
            .collect())
    };
    let (signal, rows) = (read("channel.f64")?, read("sections.f64")?);
    let sections = Sos::from_scipy_dyn(rows.len() / 6, rows);
    let (mut best_s, mut result) = (f64::INFINITY, Vec::new());
    for _ in 0..=SAMPLES {
        let start = Instant::now();
        result = sosfiltfilt_dyn(signal.iter(), &sections);
        best_s = best_s.min(start.elapsed().as_secs_f64());
    }
    let bytes: Vec<_> = result.into_iter().flat_map(f64::to_le_bytes).collect();
    fs::write(folder.join("sci_rs.f64"), bytes)?;
    println!("{best_s}");
    Ok(())
}
