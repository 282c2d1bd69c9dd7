//! One of several equal parts of a list.

use std::str::FromStr;

/// Written `I/N`: every Nth entry, from the Ith on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shard {
    /// From 1.
    index: usize,
    count: usize,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 1, count: 1 };

    /// Its positions in a list of `length` entries.
    pub(crate) fn positions(self, length: usize) -> Vec<usize> {
        (self.index - 1..length).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = |(index, count): (&str, &str)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text.split_once('/').and_then(parse);
        (shard.filter(|shard| (1..=shard.count).contains(&shard.index)))
            .ok_or("it must be I/N with I from 1 to N, such as 3/8")
    }
}
