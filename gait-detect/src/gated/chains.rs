//! Joins the seconds that passed into bouts.

use super::{GatedParams, gates::Judged};
use gait_core::{Second, Verdict};

/// How far away a pass can still decide whether a second is walking.
pub(super) fn reach_s(params: &GatedParams) -> usize {
    let most_passes = (params.min_passes as f64 / params.slow_pass_weight).ceil() as usize;
    (most_passes - 1) * (params.max_gap_s + 1) + params.edge_s + 1
}

pub(super) fn link(judged: &[Judged], start_s: f64, params: &GatedParams) -> Vec<Second> {
    let alone = |(at, judged): (usize, &Judged)| {
        let verdict =
            if judged.verdict == Verdict::Walking { Verdict::TooShort } else { judged.verdict };
        Second::new(start_s + at as f64, None, verdict)
    };
    let mut seconds: Vec<Second> = judged.iter().enumerate().map(alone).collect();
    let passes: Vec<usize> =
        (0..judged.len()).filter(|&at| judged[at].verdict == Verdict::Walking).collect();
    for chain in passes.chunk_by(|before, after| after - before <= params.max_gap_s + 1) {
        let weight = |&at: &usize| if judged[at].is_slow { params.slow_pass_weight } else { 1.0 };
        // The allowance keeps a sum such as 10 × 0.6 from falling short by rounding.
        if chain.iter().map(weight).sum::<f64>() + 1e-9 < params.min_passes as f64 {
            continue;
        }
        let moves =
            |&at: &usize| !matches!(judged[at].verdict, Verdict::TooQuiet | Verdict::NoStepPeak);
        let (first, last) = (chain[0], chain[chain.len() - 1]);
        let start = (0..first).rev().take(params.edge_s).take_while(moves).last().unwrap_or(first);
        let end =
            (last + 1..judged.len()).take(params.edge_s).take_while(moves).last().unwrap_or(last);
        // A second that did not pass has no cadence of its own to trust, and takes the last pass's.
        let mut source = first;
        for at in start..=end {
            if judged[at].verdict == Verdict::Walking {
                source = at;
            }
            seconds[at].verdict = Verdict::Walking;
            seconds[at].cadence_spm = judged[source].log_frequency.map(|log| 60.0 * log.exp());
        }
    }
    seconds
}
