/// A value that a curve passes through.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Key {
    pub(crate) time_s: f64,
    pub(crate) value: f64,
    /// Whether the curve comes to rest here.
    pub(crate) held: bool,
}

impl Key {
    pub(crate) fn held(time_s: f64, value: f64) -> Self {
        Self { time_s, value, held: true }
    }
}

/// Quintic pieces through keys in order of time, smooth up to acceleration and level beyond the ends.
#[derive(Debug, Default)]
pub(crate) struct Curve(pub(crate) Vec<Key>);

impl Curve {
    /// The value, and its first and second derivative.
    pub(crate) fn at(&self, time_s: f64) -> [f64; 3] {
        let next = self.0.partition_point(|key| key.time_s <= time_s);
        if next == 0 || next == self.0.len() {
            return [self.0.get(next.saturating_sub(1)).map_or(0.0, |key| key.value), 0.0, 0.0];
        }
        let (from, to) = (self.0[next - 1], self.0[next]);
        let width = to.time_s - from.time_s;
        let [[v0, a0], [v1, a1]] =
            [next - 1, next].map(|key| self.bend(key)).map(|[v, a]| [v * width, a * width * width]);
        // What the parabola from the start lacks at the end, in value, slope and curvature.
        let (p, v, a) = (to.value - from.value - v0 - a0 / 2.0, v1 - v0 - a0, a1 - a0);
        let c3 = 10.0 * p - 4.0 * v + a / 2.0;
        let c4 = -15.0 * p + 7.0 * v - a;
        let c5 = 6.0 * p - 3.0 * v + a / 2.0;
        let x = (time_s - from.time_s) / width;
        [
            from.value + x * (v0 + x * (a0 / 2.0 + x * (c3 + x * (c4 + x * c5)))),
            (v0 + x * (a0 + x * (3.0 * c3 + x * (4.0 * c4 + x * 5.0 * c5)))) / width,
            (a0 + x * (6.0 * c3 + x * (12.0 * c4 + x * 20.0 * c5))) / (width * width),
        ]
    }

    /// The slope and curvature at a key: those of the parabola through it and its neighbours.
    fn bend(&self, index: usize) -> [f64; 2] {
        match self.0.get(index.saturating_sub(1)..index + 2) {
            Some([before, key, after]) if !key.held => {
                let (early_s, late_s) = (key.time_s - before.time_s, after.time_s - key.time_s);
                let early = (key.value - before.value) / early_s;
                let half_curvature =
                    ((after.value - key.value) / late_s - early) / (early_s + late_s);
                [early + half_curvature * early_s, 2.0 * half_curvature]
            }
            _ => [0.0; 2],
        }
    }
}
