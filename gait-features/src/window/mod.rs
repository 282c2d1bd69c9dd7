//! The 14 values a sample of Steinmetzer and Michel, in sliding windows.

mod extractor;
mod motion;
mod params;
mod relative;

pub use extractor::{Variation, WindowFeatures};
pub use motion::Motion;
pub use params::{WindowFrame, WindowParams};
