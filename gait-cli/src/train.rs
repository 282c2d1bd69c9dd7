//! `gait train`: a model fitted to a labelled data set.

use crate::{failure::Failure, train_classifier, train_crnn};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Model {
    /// Learn the classes of walks recorded on both legs, and score them on people left out
    Classifier(train_classifier::Arguments),
    /// Learn to find walking with the 1D-CRNN, and score it on people left out
    Crnn(train_crnn::Arguments),
}

pub(crate) fn run(model: &Model) -> Result<(), Failure> {
    match model {
        Model::Classifier(arguments) => train_classifier::run(arguments),
        Model::Crnn(arguments) => train_crnn::run(arguments),
    }
}
