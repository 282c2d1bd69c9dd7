//! Thinning peaks to a least distance, the highest first.

/// Keeps what taking peaks in order of height would keep; of equals the later wins.
///
/// No sort is needed: a peak that is the highest undecided one within reach is kept whatever
/// happens elsewhere. Climbing to such a peak and coming back takes linear time overall.
pub(crate) fn thin(signal: &[f64], peaks: &mut Vec<usize>, distance: usize) {
    const DECIDED: f64 = f64::NEG_INFINITY;
    let mut heights: Vec<f64> = peaks.iter().map(|&peak| signal[peak]).collect();
    let mut kept = vec![false; peaks.len()];
    let mut climb = Vec::new();
    for start in 0..peaks.len() {
        if heights[start] != DECIDED {
            climb.push(start);
        }
        while let Some(&current) = climb.last() {
            if heights[current] == DECIDED {
                climb.pop();
                continue;
            }
            let near = |peak: &&usize| peak.abs_diff(peaks[current]) < distance;
            let first = current - peaks[start..current].iter().rev().take_while(near).count();
            let end = current + peaks[current..].iter().take_while(near).count();
            let (mut highest, mut top) = (first, DECIDED);
            for (index, &height) in (first..).zip(&heights[first..end]) {
                (highest, top) = if height >= top { (index, height) } else { (highest, top) };
            }
            if highest == current {
                kept[current] = true;
                heights[first..end].fill(DECIDED);
            } else {
                climb.push(highest);
            }
        }
    }
    let mut kept = kept.into_iter();
    peaks.retain(|_| kept.next() == Some(true));
}
