//! Growing one extremely randomised tree.
//!
//! A node's candidate features are tried side by side, one in each lane of a vector, so the many
//! small nodes cost little. Rows stay sorted by class, so counting a class is a sum over a run.

use super::tree::{Link, Split, Tree};
use crate::{Labels, Table};
use std::array::from_fn;
use std::ops::Range;

/// Candidates tried at once: enough for the square root of 256 features.
const LANES: usize = 16;
type Lanes = [f32; LANES];

/// What all trees of a forest grow from.
pub(super) struct Training {
    /// One column after another, with the rows sorted by class.
    columns: Vec<f32>,
    classes: Vec<u32>,
    pub(super) weights: Vec<f64>,
    pub(super) candidates: usize,
    pub(super) min_leaf_rows: usize,
    pub(super) max_depth: usize,
}

impl Training {
    /// With equal weights, one candidate and no limits.
    pub(super) fn new(table: &Table, labels: &Labels) -> Self {
        let (rows, width) = (table.rows(), table.names().len());
        let mut order: Vec<usize> = (0..rows).collect();
        order.sort_by_key(|&row| labels.indices()[row]);
        let mut columns = vec![0.0; rows * width];
        for (to, &from) in order.iter().enumerate() {
            for (column, &value) in table.values()[from * width..][..width].iter().enumerate() {
                columns[column * rows + to] = value;
            }
        }
        Self {
            columns,
            classes: order.iter().map(|&row| labels.indices()[row] as u32).collect(),
            weights: vec![1.0; labels.classes().len()],
            candidates: 1,
            min_leaf_rows: 1,
            max_depth: usize::MAX,
        }
    }

    fn column(&self, feature: u32) -> &[f32] {
        &self.columns[feature as usize * self.classes.len()..][..self.classes.len()]
    }

    /// The tree, and the weighted Gini impurity that each feature removed in it.
    pub(super) fn grow(&self, random: SplitMix) -> (Tree, Vec<f64>) {
        let (rows, width) = (self.classes.len(), self.columns.len() / self.classes.len());
        let mut grower = Grower {
            training: self,
            random,
            features: (0..width as u32).collect(),
            rows: (0..rows as u32).collect(),
            spare: vec![0; rows],
            values: vec![[0.0; LANES]; rows],
            runs: Vec::new(),
        };
        let (mut tree, mut gains) = (Tree::default(), vec![0.0; width]);
        let mut pending = vec![(0..rows, 0, None::<(usize, usize)>)];
        while let Some((node, depth, parent)) = pending.pop() {
            grower.find_runs(node.clone());
            let open = grower.runs.len() > 1
                && depth < self.max_depth
                && node.len() / 2 >= self.min_leaf_rows;
            let link = match open.then(|| grower.best_cut(node.clone())).flatten() {
                Some(cut) => {
                    let (at, middle) = (tree.splits.len(), grower.partition(node.clone(), &cut));
                    gains[cut.feature as usize] +=
                        (f64::from(cut.purity) - grower.purity()).max(0.0);
                    tree.splits.push(Split(cut.feature, cut.threshold, [0; 2]));
                    pending.push((middle..node.end, depth + 1, Some((at, 1))));
                    pending.push((node.start..middle, depth + 1, Some((at, 0))));
                    at as Link
                }
                None => grower.leaf(&mut tree),
            };
            match parent {
                Some((at, side)) => tree.splits[at].2[side] = link,
                None => tree.root = link,
            }
        }
        (tree, gains)
    }
}

/// SplitMix64. It is spelled out so that a seed gives the same trees in every release.
pub(super) struct SplitMix(pub(super) u64);

impl SplitMix {
    pub(super) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}

struct Cut {
    feature: u32,
    threshold: f32,
    /// Over both sides, the sum of squared class weights over the weight: weight less Gini impurity.
    purity: f32,
}

struct Grower<'a> {
    training: &'a Training,
    random: SplitMix,
    /// All features; those drawn for the present node come first.
    features: Vec<u32>,
    /// Each node owns a range of these.
    rows: Vec<u32>,
    spare: Vec<u32>,
    /// The candidates' values in each row of the present node.
    values: Vec<Lanes>,
    /// Each class of the present node, with its number of rows.
    runs: Vec<(usize, usize)>,
}

impl Grower<'_> {
    fn find_runs(&mut self, node: Range<usize>) {
        let class_of = |row: &u32| self.training.classes[*row as usize];
        let mut rest = &self.rows[node];
        self.runs.clear();
        while let Some(class) = rest.first().map(class_of) {
            let count = rest.partition_point(|row| class_of(row) == class);
            self.runs.push((class as usize, count));
            rest = &rest[count..];
        }
    }

    fn class_weights(&self) -> impl Iterator<Item = (usize, f64)> {
        self.runs.iter().map(|&(class, rows)| (class, self.training.weights[class] * rows as f64))
    }

    fn weight(&self) -> f64 {
        self.class_weights().map(|(_, weight)| weight).sum()
    }

    fn purity(&self) -> f64 {
        self.class_weights().map(|(_, weight)| weight * weight).sum::<f64>() / self.weight()
    }

    fn leaf(&self, tree: &mut Tree) -> Link {
        if let [(class, _)] = self.runs[..] {
            return !(class as Link);
        }
        let (classes, total) = (self.training.weights.len(), self.weight());
        let mut shares = vec![0.0; classes];
        self.class_weights().for_each(|(class, weight)| shares[class] = weight / total);
        tree.mixed.push(shares);
        !((classes + tree.mixed.len() - 1) as Link)
    }

    /// The best of one random cut in each of some random features that vary in the node.
    fn best_cut(&mut self, node: Range<usize>) -> Option<Cut> {
        let (mut drawn, mut wanted) = (0, self.training.candidates);
        let allowed = self.training.min_leaf_rows..=node.len() - self.training.min_leaf_rows;
        let mut best: Option<Cut> = None;
        while wanted > 0 && drawn < self.features.len() {
            let lanes = LANES.min(self.features.len() - drawn);
            let (features, fractions) = self.draw(drawn, lanes);
            drawn += lanes;
            let (low, high) = self.gather(node.clone(), &features);
            let thresholds: Lanes = from_fn(|lane| {
                let (low, high, fraction) = (low[lane], high[lane], fractions[lane]);
                let threshold = low * (1.0 - fraction) + high * fraction;
                // Rounding must not empty a side.
                if (threshold >= low) & (threshold < high) { threshold } else { low }
            });
            let (purities, left_rows) = self.score(&thresholds);
            for lane in (0..lanes).filter(|&lane| low[lane] < high[lane]).take(wanted) {
                wanted -= 1;
                let purity = purities[lane];
                if allowed.contains(&(left_rows[lane] as usize))
                    && best.as_ref().is_none_or(|best| purity > best.purity)
                {
                    best =
                        Some(Cut { feature: features[lane], threshold: thresholds[lane], purity });
                }
            }
        }
        best
    }

    /// Further features, without replacement, each with a fraction from 0 up to 1.
    fn draw(&mut self, drawn: usize, lanes: usize) -> ([u32; LANES], Lanes) {
        const FRACTION_STEPS: u32 = 1 << f32::MANTISSA_DIGITS;
        let (mut features, mut fractions) = ([0; LANES], [0.0; LANES]);
        for lane in 0..lanes {
            let (bits, rest) = (self.random.next(), &mut self.features[drawn + lane..]);
            rest.swap(0, (((bits >> 32) * rest.len() as u64) >> 32) as usize);
            features[lane] = rest[0];
            fractions[lane] = (bits as u32 % FRACTION_STEPS) as f32 / FRACTION_STEPS as f32;
        }
        (features, fractions)
    }

    /// Fills `values`, and gives each candidate's least and greatest.
    #[inline(never)]
    fn gather(&mut self, node: Range<usize>, features: &[u32; LANES]) -> (Lanes, Lanes) {
        let columns: [&[f32]; LANES] = from_fn(|lane| self.training.column(features[lane]));
        let values = &mut self.values[..node.len()];
        for (values, &row) in values.iter_mut().zip(&self.rows[node]) {
            for lane in 0..LANES {
                values[lane] = columns[lane][row as usize];
            }
        }
        let (mut low, mut high) = ([f32::INFINITY; LANES], [f32::NEG_INFINITY; LANES]);
        for values in &*values {
            for lane in 0..LANES {
                // `f32::min` would pay for a NaN that cannot occur.
                low[lane] = if low[lane] < values[lane] { low[lane] } else { values[lane] };
                high[lane] = if high[lane] > values[lane] { high[lane] } else { values[lane] };
            }
        }
        (low, high)
    }

    /// Each candidate's purity, and its number of rows on the left.
    #[inline(never)]
    fn score(&self, thresholds: &Lanes) -> (Lanes, [i32; LANES]) {
        let ([mut left, mut right], [mut left_squares, mut right_squares]) =
            ([[0.0f32; LANES]; 2], [[0.0f32; LANES]; 2]);
        let mut left_rows = [0; LANES];
        let mut rest = &self.values[..];
        for &(class, rows) in &self.runs {
            let below = count_at_most(&rest[..rows], thresholds);
            rest = &rest[rows..];
            let weight = self.training.weights[class] as f32;
            for lane in 0..LANES {
                let (a, b) =
                    (below[lane] as f32 * weight, (rows as i32 - below[lane]) as f32 * weight);
                left_rows[lane] += below[lane];
                left[lane] += a;
                right[lane] += b;
                left_squares[lane] += a * a;
                right_squares[lane] += b * b;
            }
        }
        (from_fn(|at| left_squares[at] / left[at] + right_squares[at] / right[at]), left_rows)
    }

    /// Moves the rows at or below the threshold to the front, in order, and says where the rest begin.
    fn partition(&mut self, node: Range<usize>, cut: &Cut) -> usize {
        let (column, rows) = (self.training.column(cut.feature), &mut self.rows[node.clone()]);
        let mut left = 0;
        for at in 0..rows.len() {
            // Written to both sides and kept on one: a branch here would be a coin toss.
            let row = rows[at];
            rows[left] = row;
            self.spare[at - left] = row;
            left += usize::from(column[row as usize] <= cut.threshold);
        }
        rows[left..].copy_from_slice(&self.spare[..node.len() - left]);
        node.start + left
    }
}

#[inline(never)]
fn count_at_most(rows: &[Lanes], thresholds: &Lanes) -> [i32; LANES] {
    let mut counts = [0; LANES];
    for values in rows {
        for lane in 0..LANES {
            counts[lane] += i32::from(values[lane] <= thresholds[lane]);
        }
    }
    counts
}
