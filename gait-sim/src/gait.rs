use gait_core::{Error, Result};
use std::{fmt, str::FromStr};

/// A way of walking, as a sketch of its textbook description. None is fitted to patients, and a
/// score on them is no evidence about patients.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Gait {
    /// A healthy adult's walk.
    #[default]
    Normal,
    /// Short, soft steps with long double support.
    VerySlow,
    /// Quick, shuffling steps on bent knees, landing flat.
    Parkinsonian,
    /// The right leg is stiff, swings outwards and lands on a dropped foot.
    HemiplegicRight,
    /// Equinus with jump knee: on the toes, with bent hips and knees.
    Equinus,
    /// A weak right hip extensor: the hip is thrust forward just after contact.
    GluteusMaximusRight,
    /// The same on the left.
    GluteusMaximusLeft,
    /// A jog, with both feet off the ground between steps.
    Running,
    /// The left leg is stiff, swings outwards and lands on a dropped foot.
    HemiplegicLeft,
}

impl Gait {
    /// Every gait.
    pub const ALL: &[Self] = &[
        Self::Normal,
        Self::VerySlow,
        Self::Parkinsonian,
        Self::HemiplegicRight,
        Self::Equinus,
        Self::GluteusMaximusRight,
        Self::GluteusMaximusLeft,
        Self::Running,
        Self::HemiplegicLeft,
    ];

    /// The name used in files and on the command line, such as `very-slow`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::VerySlow => "very-slow",
            Self::Parkinsonian => "parkinsonian",
            Self::HemiplegicRight => "hemiplegic-right",
            Self::Equinus => "equinus",
            Self::GluteusMaximusRight => "gluteus-maximus-right",
            Self::GluteusMaximusLeft => "gluteus-maximus-left",
            Self::Running => "running",
            Self::HemiplegicLeft => "hemiplegic-left",
        }
    }
}

impl fmt::Display for Gait {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes any letter case, and `_` or a space for `-`.
impl FromStr for Gait {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase().replace(['_', ' '], "-");
        Self::ALL.iter().copied().find(|gait| gait.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|gait| gait.name()).collect();
            let allowed = format!("one of {}", names.join(", "));
            Error::parameter("the gait", format!("{text:?}"), allowed)
        })
    }
}
