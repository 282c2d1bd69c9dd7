//! The pages of the commands that score or fit something.

mod bland_altman;
mod calibration;
mod classifier;
mod confusion;
mod crnn;
mod evaluation;

pub(crate) use calibration::calibration_page;
pub(crate) use classifier::classifier_page;
pub(crate) use crnn::crnn_page;
pub(crate) use evaluation::evaluation_page;

use crate::table::number;

/// A headline figure from 0 to 1.
fn score<'a>(name: &'a str, value: Option<f64>, remark: &str) -> (&'a str, Option<String>, String) {
    (name, value.map(|value| number(value, 3)), remark.into())
}
