use gait_core::{Step, Stride};

/// 35 steps/min. Anything slower holds a pause.
pub(crate) const MAX_STRIDE_S: f64 = 3.4;

/// The strides in one bout's steps, which are in order of time: from each contact to the next but one.
///
/// One that would last over 3.4 s is left out. Where known sides do not alternate, as in a turn or a
/// shuffle, the stride has no side.
pub fn strides(steps: &[Step]) -> Vec<Stride> {
    let before = std::iter::once(None).chain(steps.iter().map(Some));
    steps.array_windows().zip(before).filter_map(|(three, before)| stride(before, three)).collect()
}

fn stride(before: Option<&Step>, [first, opposite, last]: &[Step; 3]) -> Option<Stride> {
    let (start_s, middle_s, end_s) = (first.time_s, opposite.time_s, last.time_s);
    if !(start_s < middle_s && middle_s < end_s && end_s - start_s <= MAX_STRIDE_S) {
        return None;
    }
    let alternates = first.side == last.side && first.side != opposite.side;
    let mut stride = Stride::new(start_s, end_s, first.side.filter(|_| alternates));
    stride.opposite_toe_off_s =
        before.and_then(|step| step.toe_off_s).filter(|time| (start_s..middle_s).contains(time));
    stride.mid_stance_s = first.mid_stance_s.filter(|time| (start_s..middle_s).contains(time));
    stride.opposite_contact_s = Some(middle_s);
    stride.toe_off_s = first.toe_off_s.filter(|time| (start_s..end_s).contains(time));
    Some(stride)
}

#[cfg(test)]
mod tests {
    use super::*;
    use gait_core::Side::{self, Left, Right};

    fn steps(contacts: &[(f64, Side)]) -> Vec<Step> {
        contacts.iter().map(|&(time_s, side)| Step::new(time_s, Some(side))).collect()
    }

    #[test]
    fn a_stride_takes_its_events_from_both_feet() {
        let mut steps = steps(&[(0.0, Right), (0.5, Left), (1.0, Right), (1.5, Left)]);
        steps[0].toe_off_s = Some(0.6);
        (steps[1].mid_stance_s, steps[1].toe_off_s) = (Some(0.8), Some(1.1));
        let found = strides(&steps)[1];
        assert_eq!((found.start_s, found.end_s, found.side), (0.5, 1.5, Some(Left)));
        assert_eq!(
            [
                found.opposite_toe_off_s,
                found.mid_stance_s,
                found.opposite_contact_s,
                found.toe_off_s
            ],
            [0.6, 0.8, 1.0, 1.1].map(Some)
        );
    }

    #[test]
    fn pauses_give_no_stride_and_a_repeated_foot_gives_no_side() {
        assert_eq!(strides(&steps(&[(0.0, Left), (0.5, Right), (4.0, Left)])), []);
        assert_eq!(strides(&steps(&[(0.0, Left), (1.0, Left), (1.5, Right)]))[0].side, None);
        assert_eq!(strides(&steps(&[(0.0, Left)])), []);
    }
}
