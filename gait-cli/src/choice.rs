//! Options whose values are the names of a library's enum.

use clap::builder::{PossibleValue, TypedValueParser};
use std::{error::Error, ffi::OsStr, fmt::Display, str::FromStr};

/// Lists every name in `--help`, but leaves the parsing to the library, which takes more spellings.
#[derive(Debug, Clone)]
pub(crate) struct OneOf<T: 'static>(pub(crate) &'static [T]);

impl<T> TypedValueParser for OneOf<T>
where
    T: FromStr<Err: Error + Send + Sync> + Display + Clone + Send + Sync,
{
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<T, clap::Error> {
        T::from_str.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(|choice| PossibleValue::new(choice.to_string()))))
    }
}
