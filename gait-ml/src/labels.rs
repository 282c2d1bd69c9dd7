use gait_core::{Error, Result};
use std::collections::BTreeSet;

/// The class of each row of a table. There are at least two classes, and each has a row.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Labels {
    classes: Vec<String>,
    indices: Vec<usize>,
}

impl Labels {
    /// Takes the name of each row's class.
    ///
    /// # Errors
    /// There are fewer than two classes.
    pub fn new(names: &[impl AsRef<str>]) -> Result<Self> {
        let classes = distinct(names);
        if classes.len() < 2 {
            let found = classes.first().map_or("0".into(), |only| format!("1 (only {only:?})"));
            return Err(Error::parameter("the number of classes", found, "at least 2"));
        }
        let indices = positions(names, &classes);
        Ok(Self { classes: classes.into_iter().map(String::from).collect(), indices })
    }

    /// The classes, sorted by name.
    pub fn classes(&self) -> &[String] {
        &self.classes
    }

    /// For each row, the position of its class among [`classes`](Self::classes).
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// The number of rows of each class.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.classes.len()];
        self.indices.iter().for_each(|&class| counts[class] += 1);
        counts
    }

    pub(crate) fn check_rows(&self, what: &str, rows: usize) -> Result<()> {
        if rows == self.indices.len() {
            return Ok(());
        }
        let allowed = format!("{}, one for each label", self.indices.len());
        Err(Error::parameter(&format!("the number of {what}"), rows, allowed))
    }
}

/// Each name once, sorted.
pub(crate) fn distinct(names: &[impl AsRef<str>]) -> Vec<&str> {
    names.iter().map(AsRef::as_ref).collect::<BTreeSet<_>>().into_iter().collect()
}

/// Where each name stands among the [`distinct`] ones.
pub(crate) fn positions(names: &[impl AsRef<str>], distinct: &[&str]) -> Vec<usize> {
    names.iter().map(|name| distinct.partition_point(|other| *other < name.as_ref())).collect()
}
