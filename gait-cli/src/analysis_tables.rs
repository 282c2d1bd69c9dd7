//! An analysis as readable tables: the summary, the rejected seconds, the mean gait cycle and the bouts.

use crate::seconds;
use crate::table::{Table, number};
use gait_core::{Second, Side};
use gait_pipeline::{Analysis, BoutSummary, Summary};
use gait_spatiotemporal::{GaitCycle, StrideMeans};
use std::collections::BTreeMap;
use std::io::{self, Write};

pub(crate) fn write(out: &mut dyn Write, analysis: &Analysis) -> io::Result<()> {
    write!(out, "{}", summary(&analysis.summary))?;
    write!(out, "{}", rejections(&analysis.seconds))?;
    if analysis.bouts.is_empty() {
        return writeln!(out, "\nNo walking was found.");
    }
    if analysis.summary.cycle.cycle_s.is_some() {
        write!(out, "{}", cycle(&analysis.summary.cycle))?;
    }
    write!(out, "{}", legs(&analysis.legs))?;
    write!(out, "{}", bouts(&analysis.bouts))
}

fn summary(summary: &Summary) -> Table<2> {
    Table::of_figures(
        "Summary",
        [
            ("duration (s)", number(summary.duration_s, 1)),
            ("missing (s)", number(summary.missing_s, 1)),
            ("walking (s)", number(summary.walking_s, 1)),
            ("steps", summary.steps.to_string()),
            ("cadence (steps/min)", number(summary.cadence_spm, 1)),
            ("stride length (m)", number(summary.stride_length_m, 2)),
            ("speed (m/s)", number(summary.speed_mps, 2)),
        ],
    )
}

fn rejections(seconds: &[Second]) -> Table<2> {
    let mut table = Table::new(["Rejected as", "seconds"]);
    for (test, count) in seconds::rejections(seconds) {
        table.push([test, count.to_string()]);
    }
    table
}

fn cycle(cycle: &GaitCycle) -> Table<2> {
    Table::of_figures(
        "Mean gait cycle",
        [
            ("cycle (s)", number(cycle.cycle_s, 2)),
            ("stance (s)", number(cycle.stance_s, 2)),
            ("swing (s)", number(cycle.swing_s, 2)),
            ("stance (%)", number(cycle.stance_percent, 1)),
            ("  loading response (%)", number(cycle.loading_response_percent, 1)),
            ("  foot flat (%)", number(cycle.foot_flat_percent, 1)),
            ("  terminal stance (%)", number(cycle.terminal_stance_percent, 1)),
            ("  pre-swing (%)", number(cycle.pre_swing_percent, 1)),
            ("swing (%)", number(cycle.swing_percent, 1)),
            ("  initial swing (%, a third)", number(cycle.initial_swing_percent, 1)),
            ("  mid swing (%, a third)", number(cycle.mid_swing_percent, 1)),
            ("  terminal swing (%, a third)", number(cycle.terminal_swing_percent, 1)),
            ("double support (%)", number(cycle.double_support_percent, 1)),
            ("cycle / stance", number(cycle.cycle_to_stance_ratio, 2)),
        ],
    )
}

fn legs(legs: &BTreeMap<Side, StrideMeans>) -> Table<5> {
    let mut table = Table::new(["Leg", "cycle (s)", "stance (s)", "swing (s)", "stance (%)"]);
    for (side, StrideMeans { cycle, .. }) in legs {
        table.push([
            side.to_string(),
            number(cycle.cycle_s, 2),
            number(cycle.stance_s, 2),
            number(cycle.swing_s, 2),
            number(cycle.stance_percent, 1),
        ]);
    }
    table
}

fn bouts(bouts: &[BoutSummary]) -> Table<10> {
    let mut table = Table::new([
        "Bout",
        "start (s)",
        "end (s)",
        "duration (s)",
        "steps",
        "steps/min",
        "step SD (s)",
        "step CV (%)",
        "stride (m)",
        "speed (m/s)",
    ]);
    for (index, bout) in bouts.iter().enumerate() {
        table.push([
            (index + 1).to_string(),
            number(bout.start_s, 1),
            number(bout.end_s, 1),
            number(bout.duration_s, 1),
            bout.steps.to_string(),
            number(bout.cadence_spm, 1),
            number(bout.step_time_sd_s, 3),
            number(bout.step_time_cv_percent, 1),
            number(bout.stride_length_m, 2),
            number(bout.speed_mps, 2),
        ]);
    }
    table
}
