//! The readers, on files that the tests write.
#![cfg(test)]

mod dataset;
mod reader;
