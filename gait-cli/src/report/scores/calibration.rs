//! The page of `gait calibrate`.

use super::{confusion, score};
use crate::calibrate::{comparison, parameters};
use crate::report::page::{self, note, pairs, section, table};
use crate::report::wording::counted;
use crate::table::{Table, number};
use gait_ml::calibration::{Comparison, Report};

pub(crate) fn calibration_page(
    dataset: &str,
    report: &Report,
    warnings: &[String],
    search: &serde_json::Value,
) -> String {
    let Comparison { subjects, default, left_out, calibrated, .. } = &report.overall;
    let groups = report.groups.iter().map(|(group, figures)| comparison(group, figures));
    let comparisons = [comparison("Everyone", &report.overall)].into_iter().chain(groups);
    let mut folds = Table::new(["Subject left out", "F1 on the others", "F1 on this subject"]);
    for fold in &report.folds {
        folds.push([
            fold.subject.clone(),
            number(fold.training_f1, 3),
            number(fold.left_out_f1, 3),
        ]);
    }
    let blocks = [
        page::warnings(warnings),
        page::headline([
            score("Pooled F1, default", default.pooled_f1, "before"),
            score("Pooled F1, left out", left_out.pooled_f1, "for someone new"),
            score("Pooled F1, calibrated", calibrated.pooled_f1, "hopeful"),
        ]),
        section("Before and after").children(comparisons.filter_map(|rows| table(&rows))).children([
            note(
                "Mean (range) over subjects. \"Default\" is where the search started. \"Left out\" scores each \
                 subject with values found on the others. \"Calibrated\" is the preset, which has seen everyone.",
            ),
            pairs([
                confusion::of_walking("Default", default.matrix, "Seconds"),
                confusion::of_walking("Left out", left_out.matrix, "Seconds"),
            ]),
        ]),
        (section("The values found").children(table(&parameters(report))))
            .child(note("A wide range over the folds means that the data say little about that parameter.")),
        section("Each fold").child(pairs(table(&folds))),
        page::parameters(search),
    ];
    page::page("Calibration", dataset, &[counted(*subjects, "subject")], blocks)
}
