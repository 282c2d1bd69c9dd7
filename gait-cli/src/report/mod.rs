//! Self-contained HTML pages: inline SVG and styles, no scripts, nothing fetched.

mod analysis;
mod axis;
mod markup;
mod option;
mod page;
mod plot;
pub(crate) mod scores;
mod wording;

pub(crate) use analysis::{Subject, analysis_page};
pub(crate) use option::ReportOption;
