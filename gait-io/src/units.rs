//! Brings a source's values to m/s² and rad/s along the sensor's axes.

use crate::row::{ACC, GYR, QUAT};
use crate::source::{Batch, Description, StatedGravity};
use crate::{ErrorKind, ReadOptions, Warning, gravity, gyroscope};
use gait_core::Gravity;

pub(crate) struct Units {
    pub(crate) acc_scale: f64,
    acc_sign: f64,
    /// `None` if the unit stays unknown, and the gyroscope is left out.
    pub(crate) gyr_scale: Option<f64>,
    pub(crate) stored_gravity: StatedGravity,
    /// The latest orientation, if the acceleration has to be turned by it.
    turn_wxyz: Option<[f64; 4]>,
    pub(crate) warnings: Vec<Warning>,
}

impl Units {
    pub(crate) fn judge(
        lead: &Batch,
        rate_hz: f64,
        description: &Description,
        options: &ReadOptions,
    ) -> Result<Self, ErrorKind> {
        let gravity::Verdict { scale, gravity, mut warnings } =
            gravity::judge(lead, rate_hz, description, options)?;
        let gyr_scale = if !description.gyr_unit_unknown || lead.channels[GYR.start].is_empty() {
            Some(1.0)
        } else if let Some(unit) = options.gyr_unit {
            Some(unit.in_radps())
        } else {
            let guess = gyroscope::guess_unit(lead, rate_hz, scale);
            warnings.push(gyroscope_warning(guess));
            guess.map(|(unit, _)| unit.in_radps())
        };
        let is_oriented = lead.channels[QUAT].iter().flatten().any(|&part| part != 0.0);
        let is_turned = is_oriented && gravity == StatedGravity::RemovedInWorldFrame;
        let turn_wxyz = is_turned.then_some([1.0, 0.0, 0.0, 0.0]);
        let acc_sign = if description.acc_inverted { -1.0 } else { 1.0 };
        let mut units = Self {
            acc_scale: scale,
            acc_sign,
            gyr_scale,
            stored_gravity: gravity,
            turn_wxyz,
            warnings,
        };
        if units.gravity() == Gravity::Removed && !is_oriented {
            units.warnings.push(Warning::NoVertical);
        }
        Ok(units)
    }

    pub(crate) fn gravity(&self) -> Gravity {
        match self.stored_gravity {
            StatedGravity::Removed | StatedGravity::RemovedInWorldFrame => Gravity::Removed,
            _ => Gravity::Included,
        }
    }

    pub(crate) fn apply(&mut self, rows: &mut Batch) {
        for (sensor, scale) in
            [(ACC, self.acc_sign * self.acc_scale), (GYR, self.gyr_scale.unwrap_or(1.0))]
        {
            for axis in rows.channels[sensor].iter_mut().filter(|_| scale != 1.0) {
                axis.iter_mut().for_each(|value| *value *= scale);
            }
        }
        if let Some(held) = &mut self.turn_wxyz {
            gravity::into_sensor_frame(rows, held);
        }
    }
}

fn gyroscope_warning(guess: Option<(crate::GyrUnit, f64)>) -> Warning {
    let Some((unit, size)) = guess else {
        let what = "the gyroscope names no unit and its values do not show one, so it is left out; \
                    to use it, give --gyr-unit";
        return Warning::Note { what: what.into() };
    };
    let what = format!(
        "the gyroscope names no unit, and is read as {unit} because it measures {size:.1} in movement"
    );
    Warning::Guessed { what, option: Some("--gyr-unit") }
}
