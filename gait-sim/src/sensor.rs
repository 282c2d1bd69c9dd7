use crate::motion::Pose;
use crate::params::WalkerParams;
use crate::random::{Normal, Stream};
use crate::rotation::{Attitude, Rotation, Vector, add};
use gait_core::{Error, Recording, Result, STANDARD_GRAVITY_MPS2, Side};

/// Gyroscope noise in rad/s for each m/s² of accelerometer noise, about as in consumer sensors.
const GYROSCOPE_NOISE_RATIO: f64 = 0.1;

/// An inertial sensor fixed to a segment, and what it has recorded so far.
#[derive(Debug)]
pub(crate) struct Sensor {
    offset_m: Vector,
    mounting: Rotation,
    noise_mps2: f64,
    chance: Normal,
    acc_mps2: [Vec<f64>; 3],
    gyr_radps: [Vec<f64>; 3],
    quat_wxyz: [Vec<f64>; 4],
}

impl Sensor {
    pub(crate) fn new(
        params: &WalkerParams,
        side: Side,
        offset_m: Vector,
        samples: usize,
    ) -> Result<Self> {
        let stream = if side == Side::Left { Stream::Noise } else { Stream::RightNoise };
        Ok(Self {
            offset_m,
            mounting: params.mounting(side)?,
            noise_mps2: params.noise_mps2,
            chance: Normal::new(params.seed, stream),
            acc_mps2: reserve(samples)?,
            gyr_radps: reserve(samples)?,
            quat_wxyz: reserve(samples)?,
        })
    }

    pub(crate) fn measure(&mut self, pose: &Pose) {
        let attitude = Attitude::from_angles(&pose.angles);
        let at_pivot = add(pose.acc_mps2, [0.0, 0.0, STANDARD_GRAVITY_MPS2]);
        let at_sensor =
            add(attitude.rotation.to_child(at_pivot), attitude.acceleration_at(self.offset_m));
        for (channels, truth, noise) in [
            (&mut self.acc_mps2, at_sensor, self.noise_mps2),
            (&mut self.gyr_radps, attitude.rate_radps, GYROSCOPE_NOISE_RATIO * self.noise_mps2),
        ] {
            for (channel, value) in channels.iter_mut().zip(self.mounting.to_child(truth)) {
                channel.push(value + noise * self.chance.draw());
            }
        }
        let orientation = attitude.rotation.then(self.mounting);
        for (channel, part) in self.quat_wxyz.iter_mut().zip(orientation.0) {
            channel.push(part);
        }
    }

    pub(crate) fn into_recording(self, rate_hz: f64) -> Result<Recording> {
        Recording::new(rate_hz, self.acc_mps2)?
            .with_gyr_radps(self.gyr_radps)?
            .with_quat_wxyz(self.quat_wxyz)
    }
}

fn reserve<const N: usize>(samples: usize) -> Result<[Vec<f64>; N]> {
    let mut channels = [const { Vec::new() }; N];
    for channel in &mut channels {
        channel.try_reserve_exact(samples).map_err(Error::other)?;
    }
    Ok(channels)
}
