/// The area under (1 − x²)³ from −1 to 1.
const UNIT_AREA: f64 = 32.0 / 35.0;
/// A bump is steepest 1/√5 of its half-width from its centre.
pub(crate) const STEEPEST_AT: f64 = 0.447_213_595_499_958;

/// The curve height × (1 − x²)³ for x from −1 to 1, and zero elsewhere.
///
/// All motion is a sum of these: they are smooth, they end, and their derivatives and integrals are exact.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bump {
    pub(crate) centre_s: f64,
    pub(crate) half_width_s: f64,
    pub(crate) height: f64,
}

impl Bump {
    pub(crate) fn with_area(centre_s: f64, half_width_s: f64, area: f64) -> Self {
        Self { centre_s, half_width_s, height: area / (UNIT_AREA * half_width_s) }
    }

    pub(crate) fn area(&self) -> f64 {
        self.height * self.half_width_s * UNIT_AREA
    }

    /// The value, and its first and second derivative.
    pub(crate) fn derivatives(&self, time_s: f64) -> [f64; 3] {
        let (x, width) = (self.position(time_s), self.half_width_s);
        let arch = 1.0 - x * x;
        let scale = self.height * arch;
        [
            scale * arch * arch,
            scale * arch * -6.0 * x / width,
            scale * (30.0 * x * x - 6.0) / (width * width),
        ]
    }

    /// The area up to `time_s`.
    pub(crate) fn integral(&self, time_s: f64) -> f64 {
        let x = self.position(time_s);
        let xx = x * x;
        let from_centre = x * (1.0 + xx * (-1.0 + xx * (0.6 - xx / 7.0)));
        self.height * self.half_width_s * (from_centre + UNIT_AREA / 2.0)
    }

    /// The integral of [`integral`](Self::integral) up to `time_s`.
    pub(crate) fn double_integral(&self, time_s: f64) -> f64 {
        let arch = 1.0 - self.position(time_s).powi(2);
        (time_s - self.centre_s) * self.integral(time_s)
            + self.height * self.half_width_s.powi(2) * arch.powi(4) / 8.0
    }

    fn position(&self, time_s: f64) -> f64 {
        ((time_s - self.centre_s) / self.half_width_s).clamp(-1.0, 1.0)
    }
}
