//! From the peaks of each second to its verdict: amplitude, harmonic tests, continuity.

use super::HarmonicParams;
use super::spectra::{BINS_A_HERTZ, HarmonicSpectra, Method, Peak, bin_spm, nearest_bin};
use gait_core::{Second, Verdict, Walking};
use std::ops::RangeInclusive;

/// The bin of a second's step peak, or the test that the second failed.
type Candidate = Result<usize, Verdict>;

pub(super) fn judge(spectra: &HarmonicSpectra, params: &HarmonicParams) -> Walking {
    let band = nearest_bin(params.min_step_hz)..=nearest_bin(params.max_step_hz);
    let candidate = |(second, &amplitude_g): (usize, &f64)| {
        if amplitude_g < params.min_amplitude_g {
            return Err(Verdict::TooQuiet);
        }
        step_peak(spectra.peaks(second), &band, params, spectra.method)
    };
    let mut candidates: Vec<_> = spectra.amplitudes_g.iter().enumerate().map(candidate).collect();
    reject_short_chains(&mut candidates, params);
    let seconds = candidates.into_iter().enumerate().map(|(second, candidate)| {
        let verdict = candidate.err().unwrap_or(Verdict::Walking);
        Second::new(spectra.start_s + second as f64, candidate.ok().map(bin_spm), verdict)
    });
    Walking::from_seconds(seconds.collect())
}

fn step_peak(
    peaks: &[Peak],
    band: &RangeInclusive<usize>,
    params: &HarmonicParams,
    method: Method,
) -> Candidate {
    let mut highest = [Peak { bin: 0, power: 0.0 }; 3];
    for peak in peaks {
        let side = usize::from(peak.bin >= *band.start()) + usize::from(peak.bin > *band.end());
        if peak.power > highest[side].power {
            highest[side] = *peak;
        }
    }
    let [below, step, above] = highest;
    if step.power == 0.0 {
        return Err(Verdict::NoStepPeak);
    }
    let clear_below = below.power / step.power < params.max_subharmonic_ratio;
    let clear_above = above.power / step.power < params.max_superharmonic_ratio;
    match (clear_below, clear_above, method) {
        (true, true, _) | (true, _, Method::Forest) | (_, true, Method::Forest) => Ok(step.bin),
        (false, ..) => Err(Verdict::Subharmonic),
        (true, ..) => Err(Verdict::Superharmonic),
    }
}

/// A chain that is too short only because the step frequency jumps is unsteady.
fn reject_short_chains(candidates: &mut [Candidate], params: &HarmonicParams) {
    let max_jump = (params.max_step_change_hz * BINS_A_HERTZ).round() as usize;
    let linked = |a: &Candidate, b: &Candidate| matches!((a, b), (Ok(a), Ok(b)) if a.abs_diff(*b) <= max_jump);
    for run in candidates.split_mut(Result::is_err) {
        if run.len() < params.min_duration_s {
            run.fill(Err(Verdict::TooShort));
            continue;
        }
        for chain in run.chunk_by_mut(linked).filter(|chain| chain.len() < params.min_duration_s) {
            chain.fill(Err(Verdict::Unsteady));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_needs_enough_seconds_without_a_jump() {
        let quiet = Err(Verdict::TooQuiet);
        let mut candidates = [Ok(9), Ok(9), quiet, Ok(9), Ok(29), Ok(30), Ok(9), Ok(9)];
        reject_short_chains(&mut candidates, &HarmonicParams::phone());
        let (short, unsteady) = (Err(Verdict::TooShort), Err(Verdict::Unsteady));
        assert_eq!(candidates, [short, short, quiet, Ok(9), Ok(29), Ok(30), unsteady, unsteady]);
    }
}
