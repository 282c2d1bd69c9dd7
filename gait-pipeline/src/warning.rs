use gait_core::Placement;
use std::fmt;

/// Something to know before trusting a result. It is serialised as its message.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Lengths and speeds are unknown because the wearer's size is.
    UnknownBodySize,
    /// No real recording from this placement was available to test on.
    UntestedPlacement(Placement),
    /// Part of the time has no samples.
    #[non_exhaustive]
    Gaps {
        /// How many gaps there are.
        count: usize,
        /// How long they last together.
        missing_s: f64,
        /// Where the first begins.
        first_s: f64,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownBodySize => {
                f.write_str("lengths and speeds are unknown without the height or the leg length")
            }
            Self::UntestedPlacement(placement) => {
                write!(f, "the method has not been tested on real recordings from the {placement}")
            }
            Self::Gaps { count, missing_s, first_s } => {
                let gaps = if *count == 1 { "gap," } else { "gaps, the first" };
                write!(
                    f,
                    "{missing_s:.2} s are missing in {count} {gaps} at {first_s:.2} s; any walking \
                     there is not counted"
                )
            }
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Warning {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
