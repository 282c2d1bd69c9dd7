use crate::labels::{Labels, distinct, positions};
use gait_core::{Error, Result};
use std::{cmp::Reverse, collections::HashMap};

/// Rows dealt into folds so that all rows of a subject, or of a recording, share one. No fold is empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Folds {
    count: usize,
    of_row: Vec<usize>,
}

impl Folds {
    /// Grouped K-fold, from the subject of each row. With fewer subjects than `folds`, each has its own.
    ///
    /// Subjects are dealt from the largest down, each to the fold that holds the least of their
    /// classes. So the classes are balanced over the folds also where a subject has only one. The
    /// order of the rows does not matter.
    ///
    /// # Errors
    /// `folds` is below 2, the lengths differ, or a class has only one subject: it could not be
    /// both learnt and tested.
    pub fn by_subject(subjects: &[impl AsRef<str>], labels: &Labels, folds: usize) -> Result<Self> {
        if folds < 2 {
            return Err(Error::parameter("the number of folds", folds, "at least 2"));
        }
        labels.check_rows("subject names", subjects.len())?;
        let names = distinct(subjects);
        let subject_of_row = positions(subjects, &names);
        let mut counts = vec![vec![0; labels.classes().len()]; names.len()];
        for (&subject, &class) in subject_of_row.iter().zip(labels.indices()) {
            counts[subject][class] += 1;
        }
        for (class, name) in labels.classes().iter().enumerate() {
            let mut having = names.iter().zip(&counts).filter(|(_, counts)| counts[class] > 0);
            if let (Some((only, _)), None) = (having.next(), having.next()) {
                return Err(Error::parameter(
                    &format!("the number of subjects of the class {name:?}"),
                    format!("1 (only {only:?})"),
                    "at least 2, or the class cannot be told from the person",
                ));
            }
        }
        let count = folds.min(names.len());
        let of_subject = deal(&counts, &labels.counts(), count);
        Ok(Self { count, of_row: subject_of_row.iter().map(|&one| of_subject[one]).collect() })
    }

    /// One fold for each subject.
    ///
    /// # Errors
    /// As for [`by_subject`](Self::by_subject).
    pub fn leave_one_subject_out(subjects: &[impl AsRef<str>], labels: &Labels) -> Result<Self> {
        Self::by_subject(subjects, labels, usize::MAX)
    }

    /// Folds that keep each recording whole, and spread a subject's recordings of a class apart.
    ///
    /// The same people are then in training and test, so a score says nothing about someone new.
    ///
    /// # Errors
    /// `folds` is below 2, the lengths differ, or there is only one recording.
    pub fn by_recording(
        recordings: &[impl AsRef<str>],
        subjects: &[impl AsRef<str>],
        labels: &Labels,
        folds: usize,
    ) -> Result<Self> {
        labels.check_rows("recording names", recordings.len())?;
        labels.check_rows("subject names", subjects.len())?;
        let name = |row: usize| recordings[row].as_ref();
        let mut rows: Vec<usize> = (0..recordings.len()).collect();
        rows.sort_by_key(|&row| (labels.indices()[row], subjects[row].as_ref(), name(row)));
        let mut turns = HashMap::new();
        for row in rows {
            let next = turns.len();
            turns.entry(name(row)).or_insert(next);
        }
        let count = folds.min(turns.len());
        if count < 2 {
            return Err(Error::parameter("the number of folds or recordings", count, "at least 2"));
        }
        Ok(Self {
            count,
            of_row: (0..recordings.len()).map(|row| turns[name(row)] % count).collect(),
        })
    }

    /// The number of folds.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The fold in which each row is tested.
    pub fn of_rows(&self) -> &[usize] {
        &self.of_row
    }

    /// For each fold, the rows to train on and the rows to test on.
    pub fn splits(&self) -> impl Iterator<Item = (Vec<usize>, Vec<usize>)> {
        (0..self.count)
            .map(|fold| (0..self.of_row.len()).partition(|&row| self.of_row[row] != fold))
    }
}

/// The fold of each subject, from their number of rows in each class.
fn deal(counts: &[Vec<usize>], totals: &[usize], folds: usize) -> Vec<usize> {
    let size = |counts: &[usize]| counts.iter().sum::<usize>();
    let mut order: Vec<usize> = (0..counts.len()).collect();
    order.sort_by_key(|&subject| Reverse(size(&counts[subject])));
    let mut held = vec![vec![0; totals.len()]; folds];
    let mut of_subject = vec![0; counts.len()];
    for subject in order {
        // The growth of the sum of squared class shares, but for a term that is the same in all folds.
        let crowding = |held: &[usize]| -> f64 {
            let classes = held.iter().zip(&counts[subject]).zip(totals);
            classes.map(|((&a, &b), &total)| a as f64 * b as f64 / (total as f64).powi(2)).sum()
        };
        let emptiest = held.iter_mut().enumerate().min_by(|(_, a), (_, b)| {
            crowding(a).total_cmp(&crowding(b)).then(size(a).cmp(&size(b)))
        });
        if let Some((fold, held)) = emptiest {
            held.iter_mut().zip(&counts[subject]).for_each(|(held, more)| *held += more);
            of_subject[subject] = fold;
        }
    }
    of_subject
}
