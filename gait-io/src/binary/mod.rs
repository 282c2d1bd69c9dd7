//! The formats that loggers write themselves. Each is a [`blocks::Decoder`] over a [`window::Window`].

mod blocks;
#[cfg(feature = "cwa")]
pub(crate) mod cwa;
#[cfg(any(feature = "geneactiv", feature = "gt3x"))]
mod fields;
#[cfg(feature = "geneactiv")]
pub(crate) mod geneactiv;
#[cfg(feature = "gt3x")]
pub(crate) mod gt3x;
mod window;
