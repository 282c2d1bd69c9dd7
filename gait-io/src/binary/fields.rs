//! The `key: value` text in which GENEActiv and ActiGraph files describe themselves.

use crate::ErrorKind;
use std::ops::RangeInclusive;

#[derive(Default)]
pub(super) struct Fields(String);

impl Fields {
    pub(super) fn new(text: &[u8]) -> Self {
        Self(String::from_utf8_lossy(text).into_owned())
    }

    /// The value without its padding, unless it is empty.
    pub(super) fn text(&self, key: &str) -> Option<&str> {
        let padding = |c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}');
        let mut pairs = self.0.lines().filter_map(|line| line.split_once(':'));
        let (_, value) = pairs.find(|(name, _)| name.trim_matches(padding) == key)?;
        Some(value.trim_matches(padding)).filter(|value| !value.is_empty())
    }

    /// The number before any unit. The makers' programs write the decimal mark of the computer's locale.
    pub(super) fn number(&self, key: &str, allowed: RangeInclusive<f64>) -> Result<f64, ErrorKind> {
        let text = self.text(key);
        let number = text.and_then(|text| text.split(' ').next()?.replace(',', ".").parse().ok());
        number.filter(|number| allowed.contains(number)).ok_or_else(|| {
            let found = text.map_or(format!("no {key:?}"), |text| format!("\"{key}: {text:.40}\""));
            let (low, high) = allowed.into_inner();
            ErrorKind::content(found + " in the header", format!("a number from {low} to {high}"))
        })
    }

    /// The fields among `keys` that are present, each under its topic.
    pub(super) fn findings(&self, keys: &[(&str, &str)]) -> Vec<(String, String)> {
        let shown = |text: &str| text.chars().filter(|c| !c.is_control()).take(80).collect();
        keys.iter()
            .filter_map(|&(topic, key)| Some((topic.into(), shown(self.text(key)?))))
            .collect()
    }
}
