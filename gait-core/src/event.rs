use std::fmt;

/// A foot or a leg.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Side {
    /// The wearer's left.
    Left,
    /// The wearer's right.
    Right,
}

impl Side {
    /// The other side.
    #[must_use]
    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Left => "left",
            Self::Right => "right",
        })
    }
}

/// A stretch of walking.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Bout {
    /// When it begins.
    pub start_s: f64,
    /// When it ends; this instant is not part of it.
    pub end_s: f64,
}

impl Bout {
    /// The bout from `start_s` up to `end_s`.
    pub fn new(start_s: f64, end_s: f64) -> Self {
        Self { start_s, end_s }
    }

    /// How long it lasts.
    pub fn duration_s(&self) -> f64 {
        self.end_s - self.start_s
    }

    /// Whether `time_s` lies in it.
    pub fn contains(&self, time_s: f64) -> bool {
        (self.start_s..self.end_s).contains(&time_s)
    }
}

/// A foot's initial contact, with the later events of the stance that it begins.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Step {
    /// When the foot lands.
    pub time_s: f64,
    /// Which foot lands.
    pub side: Option<Side>,
    /// When the trunk is highest over this foot.
    pub mid_stance_s: Option<f64>,
    /// When this same foot leaves the ground again, which is after the other foot's next contact.
    pub toe_off_s: Option<f64>,
}

impl Step {
    /// A contact of which only the time and perhaps the side are known.
    pub fn new(time_s: f64, side: Option<Side>) -> Self {
        Self { time_s, side, mid_stance_s: None, toe_off_s: None }
    }
}

/// One gait cycle, from a foot's contact to its next. The fields are in order of time.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stride {
    /// The foot whose cycle it is.
    pub side: Option<Side>,
    /// This foot lands.
    pub start_s: f64,
    /// The other foot leaves the ground.
    pub opposite_toe_off_s: Option<f64>,
    /// The trunk is highest over this foot.
    pub mid_stance_s: Option<f64>,
    /// The other foot lands.
    pub opposite_contact_s: Option<f64>,
    /// This foot leaves the ground.
    pub toe_off_s: Option<f64>,
    /// This foot lands again.
    pub end_s: f64,
}

impl Stride {
    /// A stride of which only the two contacts and perhaps the side are known.
    pub fn new(start_s: f64, end_s: f64, side: Option<Side>) -> Self {
        Self {
            side,
            start_s,
            opposite_toe_off_s: None,
            mid_stance_s: None,
            opposite_contact_s: None,
            toe_off_s: None,
            end_s,
        }
    }

    /// The cycle time.
    pub fn duration_s(&self) -> f64 {
        self.end_s - self.start_s
    }
}

/// A change of the wearer's heading.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Turn {
    /// When the heading begins to change.
    pub start_s: f64,
    /// When it has stopped changing.
    pub end_s: f64,
    /// Positive to the left, which is anticlockwise from above.
    pub angle_deg: f64,
    /// The side that the wearer turns to.
    pub direction: Side,
}

impl Turn {
    /// A turn through `angle_deg`, whose sign gives the direction.
    pub fn new(start_s: f64, end_s: f64, angle_deg: f64) -> Self {
        let direction = if angle_deg < 0.0 { Side::Right } else { Side::Left };
        Self { start_s, end_s, angle_deg, direction }
    }

    /// How long it lasts.
    pub fn duration_s(&self) -> f64 {
        self.end_s - self.start_s
    }
}

/// A stretch of time other than a bout, such as a gap in a recording.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Interval {
    /// When it begins.
    pub start_s: f64,
    /// When it ends; this instant is not part of it.
    pub end_s: f64,
}

impl Interval {
    /// The time from `start_s` up to `end_s`.
    pub fn new(start_s: f64, end_s: f64) -> Self {
        Self { start_s, end_s }
    }

    /// How long it lasts.
    pub fn duration_s(&self) -> f64 {
        self.end_s - self.start_s
    }
}
