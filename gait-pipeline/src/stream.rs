//! Cuts blocks of samples into windows on a fixed grid.

use crate::second_grid::{MAX_LEAD_S, SecondGrid};
use crate::window::{self, Findings};
use crate::{Analysis, Pipeline, Warning};
use gait_core::{Error, Recording, Result, Span};
use rayon::prelude::*;
use std::ops::Range;

/// Kept beyond a window's margin, so that rounding to samples never reaches past what is held.
const SLACK_S: f64 = 1.0;

/// One recording on its way through a [`Pipeline`].
///
/// It holds only the samples that the next window needs. The result is the same wherever the blocks
/// were cut, and on any number of threads.
#[derive(Debug)]
pub struct Stream<'a> {
    pipeline: &'a Pipeline,
    margin_s: f64,
    piece: Option<Piece>,
    findings: Findings,
    start_s: Option<f64>,
    gaps: Vec<Range<f64>>,
}

/// The unbroken stretch that is being read. Its start is the origin of the grid.
#[derive(Debug)]
struct Piece {
    held: Recording,
    start_s: f64,
    windows_done: usize,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(pipeline: &'a Pipeline) -> Self {
        let margin_s = window::margin_s(pipeline);
        Self {
            pipeline,
            margin_s,
            piece: None,
            findings: Findings::default(),
            start_s: None,
            gaps: Vec::new(),
        }
    }

    /// Takes the next block, of any length. One that starts later than the last ended leaves a gap.
    ///
    /// # Errors
    /// The block starts before the last ended, or lacks a channel or the rate that a stage needs.
    pub fn push(&mut self, block: Span<'_>) -> Result<()> {
        if block.is_empty() {
            return Ok(());
        }
        if let Some(piece) = self.piece.as_ref().filter(|piece| !piece.held.is_continued_by(block))
        {
            let end_s = piece.held.span().end_s();
            if block.position(end_s) >= 0.5 {
                let allowed = format!("no earlier than the end of the one before, {end_s} s");
                return Err(Error::parameter(
                    "a block's start",
                    format!("{} s", block.start_s()),
                    allowed,
                ));
            }
            if block.position(end_s) <= -0.5 {
                self.gaps.push(end_s..block.start_s());
            }
            self.close_piece()?;
        }
        self.start_s.get_or_insert(block.start_s());

        // Only the windows that reach back into earlier blocks need a copy of this one's beginning.
        let reach_s = self.pipeline.window_s + self.look_back_s() + self.margin_s + SLACK_S;
        let head = block.between(block.start_s(), block.start_s() + reach_s);
        let mut piece = match self.piece.take() {
            Some(mut piece) => piece.held.append(head).map(|()| piece)?,
            None => Piece {
                held: block.slice(0..head.len().max(1)).to_recording()?,
                start_s: block.start_s(),
                windows_done: 0,
            },
        };
        let done_before = piece.windows_done;
        piece.windows_done = self.run_ready(&piece, piece.held.span())?;
        if head.len() < block.len() {
            piece.windows_done = self.run_ready(&piece, block)?;
            let first = self.first_needed(&piece, block);
            piece.held = block.slice(first.min(block.len() - 1)..block.len()).to_recording()?;
        } else if piece.windows_done > done_before {
            piece.held.discard_first(self.first_needed(&piece, piece.held.span()));
        }
        self.piece = Some(piece);
        Ok(())
    }

    /// Analyses what is left, and sums up.
    ///
    /// # Errors
    /// No sample was pushed, or the samples lack a channel or the rate that a stage needs.
    pub fn finish(mut self) -> Result<Analysis> {
        let (start_s, end_s) = self.start_s.zip(self.close_piece()?).ok_or(Error::Empty)?;
        let missing_s = self.gaps.iter().fold(0.0, |sum, gap| sum + gap.end - gap.start);
        let mut warnings = self.pipeline.warnings();
        if let Some(first) = self.gaps.first() {
            warnings.push(Warning::Gaps {
                count: self.gaps.len(),
                missing_s,
                first_s: first.start,
            });
        }
        let has_contacts = self.pipeline.steps.is_some();
        Analysis::new(self.findings, has_contacts, end_s - start_s, missing_s, warnings)
    }

    /// Runs the windows that are left of the piece, and gives its end.
    fn close_piece(&mut self) -> Result<Option<f64>> {
        let Some(piece) = self.piece.take() else { return Ok(None) };
        let signal = piece.held.span();
        if self.margin_s.is_finite() {
            let count = ((signal.end_s() - piece.start_s) / self.pipeline.window_s).ceil() as usize;
            self.run(&piece, signal, piece.windows_done..count)?;
        } else {
            self.findings.append(Findings::new(
                self.pipeline,
                signal,
                SecondGrid { origin_s: piece.start_s },
                signal.start_s()..signal.end_s(),
            )?);
        }
        Ok(Some(signal.end_s()))
    }

    /// Runs the windows whose margin `signal` holds in full, and gives how many are now done.
    fn run_ready(&mut self, piece: &Piece, signal: Span<'_>) -> Result<usize> {
        let ready_s = signal.end_s() - piece.start_s - self.margin_s - SLACK_S / 2.0;
        let count = ((ready_s / self.pipeline.window_s) as usize).max(piece.windows_done);
        self.run(piece, signal, piece.windows_done..count)?;
        Ok(count)
    }

    fn run(&mut self, piece: &Piece, signal: Span<'_>, windows: Range<usize>) -> Result<()> {
        let grid = SecondGrid { origin_s: piece.start_s };
        let find = |window: usize| {
            let core =
                self.edge_s(piece, window)..self.edge_s(piece, window + 1).min(signal.end_s());
            let start_s = grid.start_on_sample_s(core.start - self.margin_s, signal.rate_hz());
            let with_margin = signal.between(start_s, core.end + self.margin_s);
            Findings::new(self.pipeline, with_margin, grid, core)
        };
        let found: Vec<_> = match windows.len() {
            0 | 1 => windows.map(find).collect(),
            _ => windows.into_par_iter().map(find).collect(),
        };
        for findings in found {
            self.findings.append(findings?);
        }
        Ok(())
    }

    fn edge_s(&self, piece: &Piece, window: usize) -> f64 {
        piece.start_s + window as f64 * self.pipeline.window_s
    }

    /// How far before its edge a window may need samples.
    fn look_back_s(&self) -> f64 {
        self.margin_s + f64::from(MAX_LEAD_S) + SLACK_S
    }

    /// The position in `signal` of the first sample that the next window may need.
    fn first_needed(&self, piece: &Piece, signal: Span<'_>) -> usize {
        signal.position(self.edge_s(piece, piece.windows_done) - self.look_back_s()) as usize
    }
}
