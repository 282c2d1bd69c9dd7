use gait_core::{Error, Result};

/// The class of a whole recording, from the probabilities of its strides or windows.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Vote {
    /// The position of the class with the highest mean probability.
    pub class: usize,
    /// The mean probability of each class.
    pub probabilities: Vec<f64>,
    /// The share of the rows whose own most probable class is the winner.
    pub agreement: f64,
}

impl Vote {
    /// Takes rows of `classes` probabilities, one after another. Their mean decides, so that a sure
    /// stride counts for more than a doubtful one.
    ///
    /// # Errors
    /// There are no rows, the last is incomplete, or a value is no probability.
    pub fn new(probabilities: &[f64], classes: usize) -> Result<Self> {
        if probabilities.is_empty() || !probabilities.len().is_multiple_of(classes) {
            let allowed = format!("a positive multiple of the {classes} classes");
            let found = probabilities.len();
            return Err(Error::parameter("the number of probabilities", found, allowed));
        }
        let rows = probabilities.chunks_exact(classes);
        let count = rows.len() as f64;
        let mut means = vec![0.0; classes];
        for (at, &probability) in probabilities.iter().enumerate() {
            Error::check_range("a probability", probability, 0.0..=1.0)?;
            means[at % classes] += probability;
        }
        means.iter_mut().for_each(|sum| *sum /= count);
        let class = most_probable(&means);
        let agreeing = rows.filter(|row| most_probable(row) == class).count();
        Ok(Self { class, probabilities: means, agreement: agreeing as f64 / count })
    }
}

/// The position of the largest probability; of equal ones, the first. Zero if there are none.
pub fn most_probable(probabilities: &[f64]) -> usize {
    let better =
        |best: usize, at: usize| if probabilities[at] > probabilities[best] { at } else { best };
    (1..probabilities.len()).fold(0, better)
}
