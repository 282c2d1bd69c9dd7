//! The options that pick a method for each stage, shared by the commands that run the pipeline.

use crate::{checksum, choice::OneOf, failure::Failure};
use gait_core::{Body, Placement, Side};
use gait_pipeline::{
    Methods, Pipeline, Preset, StepLengthMethod, StepMethod, SwingAxis, WalkingMethod,
    crnn::CrnnWalking,
};
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
pub(crate) struct WalkingArguments {
    /// The walking detector
    #[arg(long, value_name = "M", value_parser = OneOf(WalkingMethod::ALL))]
    pub(crate) method: Option<WalkingMethod>,
    /// The walking detector's parameters: default or slow (gated); phone, watch or older-adults
    /// (harmonic, forest); or a file from `gait calibrate`
    #[arg(long, value_name = "NAME|FILE")]
    preset: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Methods (the placement picks the defaults)")]
pub(crate) struct MethodArguments {
    #[command(flatten)]
    walking: WalkingArguments,
    /// A file from `gait train crnn`, in place of the model that ships; it implies --method crnn
    #[arg(long, value_name = "MODEL", conflicts_with = "preset")]
    model: Option<PathBuf>,
    /// The step detector
    #[arg(long, value_name = "M", value_parser = OneOf(StepMethod::ALL))]
    step_method: Option<StepMethod>,
    /// The step-length model
    #[arg(long, value_name = "M", value_parser = OneOf(StepLengthMethod::ALL))]
    step_length: Option<StepLengthMethod>,
    /// The sensor axis about which a leg swings forward, such as +y or -z; by default it is found
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    swing_axis: Option<SwingAxis>,
    /// The swing axis of the left leg only
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    swing_axis_left: Option<SwingAxis>,
    /// The swing axis of the right leg only
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    swing_axis_right: Option<SwingAxis>,
}

/// The options, with the preset read and checked once for all recordings.
#[derive(Debug)]
pub(crate) struct Stages {
    methods: Methods,
    preset: Option<Preset>,
    model: Option<CrnnWalking>,
    /// Each axis that was given, with its leg unless it is for any.
    swing_axes: Vec<(Option<Side>, SwingAxis)>,
    keep_traces: bool,
}

impl MethodArguments {
    pub(crate) fn stages(&self) -> Result<Stages, Failure> {
        let mut methods = Methods::default();
        methods.walking = self.walking.method;
        methods.steps = self.step_method;
        methods.step_length = self.step_length;
        let axes = [
            (None, self.swing_axis),
            (Some(Side::Left), self.swing_axis_left),
            (Some(Side::Right), self.swing_axis_right),
        ];
        let swing_axes = axes.into_iter().filter_map(|(side, axis)| Some((side, axis?))).collect();
        let (preset, model) = (self.walking.preset()?, self.model()?);
        Ok(Stages { methods, preset, model, swing_axes, keep_traces: false })
    }

    /// The files that these options may name.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.model.as_deref().into_iter().chain(self.walking.preset.as_deref())
    }

    pub(crate) fn model_checksum(&self) -> Result<Option<String>, Failure> {
        let of = |path| checksum::of_file(path).map_err(|error| Failure::in_file(path, error));
        self.model.as_deref().map(of).transpose()
    }

    fn model(&self) -> Result<Option<CrnnWalking>, Failure> {
        let Some(path) = &self.model else { return Ok(None) };
        if let Some(other) = self.walking.method.filter(|&method| method != WalkingMethod::Crnn) {
            return Err(Failure::usage(format!("--model is for --method crnn, not {other}")));
        }
        CrnnWalking::load(path).map(Some).map_err(Failure::file)
    }
}

impl WalkingArguments {
    pub(crate) fn preset(&self) -> Result<Option<Preset>, Failure> {
        let read = |given| preset(given)?.for_method(self.method).map_err(Failure::usage);
        self.preset.as_deref().map(read).transpose()
    }
}

/// A built-in name comes first, so that a stray file cannot change what it means.
fn preset(name_or_file: &Path) -> Result<Preset, Failure> {
    let is_a_word = name_or_file.file_stem() == Some(name_or_file.as_os_str());
    match Preset::named(None, &name_or_file.to_string_lossy()) {
        Ok(preset) => Ok(preset),
        Err(unknown) if is_a_word && !name_or_file.exists() => {
            Err(Failure::usage(format!("{unknown}, or a file")))
        }
        Err(_) => Preset::load(name_or_file).map_err(Failure::file),
    }
}

impl Stages {
    /// Whether its pipelines keep what a page needs to draw the signal.
    pub(crate) fn keep_traces(self, keep_traces: bool) -> Self {
        Self { keep_traces, ..self }
    }

    pub(crate) fn has_swing_axis_of(&self, side: Side) -> bool {
        self.swing_axes.iter().any(|&(leg, _)| leg == Some(side))
    }

    pub(crate) fn pipeline(&self, placement: Placement, body: Body) -> gait_core::Result<Pipeline> {
        let mut builder = Pipeline::builder(placement)
            .body(body)
            .methods(self.methods)
            .keep_traces(self.keep_traces);
        for &(side, axis) in &self.swing_axes {
            builder = match side {
                Some(side) => builder.swing_axis_of(side, axis),
                None => builder.swing_axis(axis),
            };
        }
        if let Some(model) = &self.model {
            builder = builder.crnn(model.clone());
        }
        match self.preset.clone() {
            Some(preset) => builder.preset(preset).build(),
            None => builder.build(),
        }
    }
}
