//! Reading six channels of simulated CSV, from the file to evenly spaced blocks.

use criterion::{Criterion, SamplingMode, Throughput};
use gait_io::{ReadOptions, Reader};
use rayon::ThreadPoolBuilder;
use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::Duration;

const RATE_HZ: f64 = 100.0;
/// About 60 MB with six decimals: more than the caches hold.
const ROWS: usize = 900_000;
/// Each channel's mean and range, in m/s² and deg/s.
const CHANNELS: [(f64, f64); 6] =
    [(9.81, 3.0), (0.0, 2.0), (0.0, 2.0), (0.0, 120.0), (0.0, 60.0), (0.0, 60.0)];

/// Signs and lengths vary at random, so that the processor cannot predict them.
fn write_simulated(path: &Path, decimals: usize) -> io::Result<()> {
    let noise = |at: usize| ((at as f64 * 12.9898).sin() * 43_758.545).fract();
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "time_s,acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z")?;
    for row in 0..ROWS {
        write!(file, "{:.2}", row as f64 / RATE_HZ)?;
        for (channel, (mean, range)) in CHANNELS.into_iter().enumerate() {
            write!(file, ",{:.decimals$}", mean + range * noise(row * CHANNELS.len() + channel))?;
        }
        writeln!(file)?;
    }
    file.flush()
}

fn count_samples(path: &Path) -> gait_io::Result<usize> {
    Reader::open(path, &ReadOptions::default())?.map(|block| Ok(block?.span().len())).sum()
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let mut group = criterion.benchmark_group("read");
    group.sampling_mode(SamplingMode::Flat);
    for decimals in [3, 6, 16] {
        let path = folder.path().join("simulated.csv");
        write_simulated(&path, decimals)?;
        let samples = count_samples(&path)?;
        if samples != ROWS {
            return Err(format!("read {samples} samples of {ROWS}").into());
        }
        group.throughput(Throughput::BytesDecimal(path.metadata()?.len()));
        // Rayon takes zero to mean all threads.
        for (name, threads) in [("one_thread", 1), ("all_threads", 0)] {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build()?;
            group.bench_function(format!("{decimals}_decimals_{name}"), |bencher| {
                bencher.iter(|| pool.install(|| count_samples(&path)));
            });
        }
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
