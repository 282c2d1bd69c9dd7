/// One part of a simulated recording. Its value is checked by [`simulate`](crate::Walker::simulate).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Activity(pub(crate) Kind);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Rest { seconds: f64 },
    Walk { seconds: f64 },
    Steps { count: usize },
    Turn { seconds: f64, angle_deg: f64 },
}

impl Activity {
    /// Standing still.
    pub fn rest(seconds: f64) -> Self {
        Self(Kind::Rest { seconds })
    }

    /// One bout, from standing to standing, with as many steps as fit. The time left over, less
    /// than a step, is spent standing.
    pub fn walk(seconds: f64) -> Self {
        Self(Kind::Walk { seconds })
    }

    /// Walking while the heading changes by `angle_deg`, positive to the left.
    ///
    /// It forms one bout with any [`walk`](Self::walk) or turn directly before and after it, so the
    /// walker does not stop. The mean rate may be up to 360° a second.
    pub fn turn(seconds: f64, angle_deg: f64) -> Self {
        Self(Kind::Turn { seconds, angle_deg })
    }

    /// One bout, from standing to standing, with exactly `count` contacts.
    pub fn steps(count: usize) -> Self {
        Self(Kind::Steps { count })
    }
}
