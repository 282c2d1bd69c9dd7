//! Has the tests compile the code in the repository's README.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
