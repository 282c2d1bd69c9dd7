//! The list of recordings that one run analyses.

pub(crate) mod in_order;
pub(crate) mod manifest;
pub(crate) mod shard;

use gait_core::{Body, Placement, Side};
use gait_io::Files;
use serde::Serialize;
use std::path::{Path, PathBuf};

/// One recording of the list.
#[derive(Debug)]
pub(crate) struct Member {
    pub(crate) labels: Labels,
    /// The paths that tell it from every other recording, whether or not they exist.
    pub(crate) origin: Vec<PathBuf>,
    /// Or why its row in the manifest cannot be used.
    pub(crate) setup: Result<Setup, String>,
}

/// What a recording is called in the output.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Labels {
    pub(crate) id: Option<String>,
    pub(crate) subject: Option<String>,
    pub(crate) group: Option<String>,
    /// The path as given, or both legs' paths.
    pub(crate) file: String,
}

/// What may differ between the recordings of one run.
#[derive(Debug)]
pub(crate) struct Setup {
    pub(crate) files: Files,
    pub(crate) placement: Placement,
    pub(crate) body: Body,
    pub(crate) utc_offset_h: Option<f64>,
}

impl Member {
    pub(crate) fn new(setup: Setup) -> Self {
        let origin: Vec<_> = sensors(&setup.files).map(|(_, path)| path.to_owned()).collect();
        Self {
            labels: Labels { file: joined(&origin), ..Labels::default() },
            origin,
            setup: Ok(setup),
        }
    }
}

/// The files of whichever legs are given.
pub(crate) fn legs(left: Option<PathBuf>, right: Option<PathBuf>) -> Option<Files> {
    match (left, right) {
        (Some(left), Some(right)) => Some(Files::Pair { left, right }),
        (Some(path), None) => Some(Files::Leg { side: Side::Left, path }),
        (None, Some(path)) => Some(Files::Leg { side: Side::Right, path }),
        (None, None) => None,
    }
}

/// Each sensor's file, after its leg where that is known.
pub(crate) fn sensors(files: &Files) -> impl Iterator<Item = (Option<Side>, &Path)> {
    let sensors = match files {
        Files::Single(path) => vec![(None, path)],
        Files::Leg { side, path } => vec![(Some(*side), path)],
        Files::Pair { left, right } => vec![(Some(Side::Left), left), (Some(Side::Right), right)],
        _ => Vec::new(),
    };
    sensors.into_iter().map(|(side, path)| (side, path.as_path()))
}

fn joined(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> String {
    let names: Vec<_> = paths.into_iter().map(|path| path.as_ref().display().to_string()).collect();
    names.join(" and ")
}
