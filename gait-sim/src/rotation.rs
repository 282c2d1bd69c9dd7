use gait_core::{Error, Result};

pub(crate) type Vector = [f64; 3];

pub(crate) fn add(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// A unit quaternion, scalar first, that turns a child frame's axes into its parent's.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rotation(pub(crate) [f64; 4]);

impl Rotation {
    pub(crate) fn normalised(name: &str, wxyz: [f64; 4]) -> Result<Self> {
        let length = wxyz.into_iter().fold(0.0, f64::hypot);
        if !length.is_normal() {
            return Err(Error::parameter(name, format!("{wxyz:?}"), "finite and not zero"));
        }
        Ok(Self(wxyz.map(|part| part / length)))
    }

    /// This rotation with `child` nested inside it.
    pub(crate) fn then(self, child: Self) -> Self {
        let ([a, b, c, d], [w, x, y, z]) = (self.0, child.0);
        Self([
            a * w - b * x - c * y - d * z,
            a * x + b * w + c * z - d * y,
            a * y - b * z + c * w + d * x,
            a * z + b * y - c * x + d * w,
        ])
    }

    /// A vector of the child frame, along the parent's axes.
    pub(crate) fn to_parent(self, vector: Vector) -> Vector {
        let [w, x, y, z] = self.0;
        Self([w, -x, -y, -z]).to_child(vector)
    }

    /// A vector of the parent frame, along the child's axes.
    pub(crate) fn to_child(self, vector: Vector) -> Vector {
        let [w, x, y, z] = self.0;
        let half = cross(vector, [x, y, z]);
        let turn = add(half, half);
        add(add(vector, [w * turn[0], w * turn[1], w * turn[2]]), cross(turn, [x, y, z]))
    }
}

/// How a frame is turned, with its angular rate and acceleration along its own axes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Attitude {
    pub(crate) rotation: Rotation,
    pub(crate) rate_radps: Vector,
    acceleration_radps2: Vector,
}

impl Attitude {
    /// From the angles about x, y and z, each with its two derivatives: yaw, then pitch, then roll.
    pub(crate) fn from_angles(angles: &[[f64; 3]; 3]) -> Self {
        let mut rotation = Rotation([1.0, 0.0, 0.0, 0.0]);
        let (mut rate_radps, mut acceleration_radps2) = ([0.0; 3], [0.0; 3]);
        for (axis, &[angle, rate, acceleration]) in angles.iter().enumerate().rev() {
            let (sin, cos) = (angle / 2.0).sin_cos();
            let (mut hinge, mut spin) = (Rotation([cos, 0.0, 0.0, 0.0]), [0.0; 3]);
            hinge.0[axis + 1] = sin;
            spin[axis] = rate;
            rotation = rotation.then(hinge);
            rate_radps = add(hinge.to_child(rate_radps), spin);
            acceleration_radps2 = add(hinge.to_child(acceleration_radps2), cross(rate_radps, spin));
            acceleration_radps2[axis] += acceleration;
        }
        Self { rotation, rate_radps, acceleration_radps2 }
    }

    /// The tangential and centripetal acceleration of a point fixed in the frame.
    pub(crate) fn acceleration_at(&self, offset_m: Vector) -> Vector {
        let centripetal = cross(self.rate_radps, cross(self.rate_radps, offset_m));
        add(cross(self.acceleration_radps2, offset_m), centripetal)
    }
}
