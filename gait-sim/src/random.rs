use rand_pcg::{Pcg64, rand_core::Rng};

/// Each use of chance has its own stream, so that the steps do not depend on the sensor.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Stream {
    Steps = 0,
    Noise = 1,
}

/// Standard normal numbers. PCG's output is fixed by its definition, whereas the distribution
/// crates may change theirs between versions; hence Marsaglia's polar method is spelled out here.
#[derive(Debug)]
pub(crate) struct Normal {
    bits: Pcg64,
    spare: Option<f64>,
}

impl Normal {
    pub(crate) fn new(seed: u64, stream: Stream) -> Self {
        Self { bits: Pcg64::new(seed.into(), stream as u128), spare: None }
    }

    pub(crate) fn draw(&mut self) -> f64 {
        if let Some(spare) = self.spare.take() {
            return spare;
        }
        loop {
            let (x, y) = (self.within_one(), self.within_one());
            let square = x * x + y * y;
            if square > 0.0 && square < 1.0 {
                let scale = (-2.0 * square.ln() / square).sqrt();
                self.spare = Some(y * scale);
                return x * scale;
            }
        }
    }

    /// Uniform from -1 to 1, on the 53 bits that an `f64` holds.
    fn within_one(&mut self) -> f64 {
        (self.bits.next_u64() >> 11) as f64 * f64::EPSILON - 1.0
    }
}
