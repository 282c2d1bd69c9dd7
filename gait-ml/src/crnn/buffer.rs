//! Floats that start on a cache line, so that no vector load straddles two.

use std::ops::{Deref, DerefMut};

const LINE_FLOATS: usize = 16;

#[derive(Debug)]
pub(super) struct Buffer {
    values: Vec<f32>,
    start: usize,
}

impl Buffer {
    pub(super) fn zeros(len: usize) -> Self {
        let mut values = vec![0.0_f32; len + LINE_FLOATS];
        let start = values.as_ptr().align_offset(LINE_FLOATS * size_of::<f32>()).min(LINE_FLOATS);
        values.truncate(start + len);
        Self { values, start }
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl PartialEq for Buffer {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Deref for Buffer {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &self.values[self.start..]
    }
}

impl DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.values[self.start..]
    }
}
