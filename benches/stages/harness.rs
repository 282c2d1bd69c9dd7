//! Times a job on one thread, and exchanges numbers with the peers.

use criterion::{Criterion, SamplingMode};
use std::{env, error::Error, fs, hint::black_box, path::PathBuf, time::Duration};

pub(crate) type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

pub(crate) struct Harness {
    criterion: Criterion,
}

impl Harness {
    pub(crate) fn new() -> Self {
        // The peers run on one thread. This fails only if a pool is already there.
        let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
        let criterion = Criterion::default()
            .sample_size(10)
            .nresamples(2000)
            .warm_up_time(Duration::from_millis(100))
            .measurement_time(Duration::from_millis(300));
        Self { criterion: criterion.configure_from_args() }
    }

    /// Times `job` on what `prepare` makes, and saves the numbers that `answer` takes from its result.
    /// Nothing runs for a benchmark that was not asked for, and an error is never what gets timed.
    pub(crate) fn time<I, T, E: Into<Box<dyn Error + Send + Sync>>>(
        &mut self,
        name: &str,
        prepare: impl Fn() -> Outcome<I>,
        job: impl Fn(&mut I) -> Result<T, E>,
        answer: impl Fn(&I, T) -> Vec<f64>,
    ) -> Outcome<()> {
        let ready = || -> Outcome<I> {
            let mut input = prepare()?;
            let result = job(&mut input).map_err(Into::into)?;
            save(name, &answer(&input, result)).map(|()| input)
        };
        let mut input = None;
        self.run(name, &mut |bencher| {
            if let Ok(input) = input.get_or_insert_with(ready) {
                bencher.iter(|| drop(black_box(job(input))));
            } else {
                bencher.iter(|| ());
            }
        });
        input.transpose().map(drop).map_err(|error| format!("{name}: {error}").into())
    }

    fn run(&mut self, name: &str, job: &mut dyn FnMut(&mut criterion::Bencher<'_>)) {
        let mut group = self.criterion.benchmark_group("stages");
        group.sampling_mode(SamplingMode::Flat).bench_function(name, job);
        group.finish();
    }

    pub(crate) fn finish(self) {
        self.criterion.final_summary();
    }
}

fn path(name: &str) -> Option<PathBuf> {
    env::var_os("GAIT_BENCH_FOLDER").map(|folder| PathBuf::from(folder).join(format!("{name}.f64")))
}

/// Writes little-endian doubles for the peers, if there are any.
pub(crate) fn save(name: &str, values: &[f64]) -> Outcome<()> {
    let Some(path) = path(name).filter(|path| !path.exists()) else { return Ok(()) };
    Ok(fs::write(path, values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())?)
}

/// What the peers wrote under `name`, if they did.
pub(crate) fn load(name: &str) -> Outcome<Option<Vec<f64>>> {
    let Some(path) = path(name).filter(|path| path.exists()) else { return Ok(None) };
    Ok(Some(fs::read(path)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect()))
}
