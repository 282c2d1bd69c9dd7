//! The roles that the caller gives to columns.

/// The role of each column.
#[derive(Debug, Clone, PartialEq)]
pub struct Columns {}
