use gait_core::{Error, Result};
use std::{fmt, str::FromStr};

/// A way to fit a [`Model`](crate::Model). Fitting any but the first needs the feature `smartcore`.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// [Extra trees](crate::Model::fit_extra_trees). A feature's importance is the Gini impurity it removes.
    #[default]
    ExtraTrees,
    /// smartcore's random forest, of 100 trees. A probability is a share of their votes, and a
    /// feature's importance the Gini impurity it removes from the whole table.
    RandomForest,
    /// smartcore's logistic regression, on standardised features with an L2 penalty of 1. A feature's
    /// importance is the size of its standardised weights.
    LogisticRegression,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::ExtraTrees, Self::RandomForest, Self::LogisticRegression];

    /// The name used in files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::ExtraTrees => "extra-trees",
            Self::RandomForest => "random-forest",
            Self::LogisticRegression => "logistic-regression",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes any letter case, and `_` for `-`.
impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase().replace('_', "-");
        Self::ALL.iter().copied().find(|method| method.to_string() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(Self::to_string).collect();
            let allowed = format!("one of {}", names.join(", "));
            Error::parameter("the classifier", format!("{text:?}"), allowed)
        })
    }
}
