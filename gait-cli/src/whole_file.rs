//! Files that appear whole or not at all, whenever the program is stopped.

use crate::failure::Failure;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// How the name of a file begins while it is written. A killed run leaves such a file behind.
pub(crate) const UNFINISHED: &str = ".gait-unfinished-";

/// Writes a temporary file beside `path`, and renames it. A link or a device there is an error.
pub(crate) fn write(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let write = || {
        if fs::symlink_metadata(path).is_ok_and(|found| !found.is_file()) {
            return Err(io::Error::other("a folder, a link or a device has that name"));
        }
        // Created here, so that it has a file's usual permissions and not those of a secret.
        let temporary = tempfile::Builder::new()
            .prefix(UNFINISHED)
            .make_in(path.parent().unwrap_or(path), |path| File::create_new(path))?;
        let mut out = BufWriter::with_capacity(1 << 16, temporary.as_file());
        contents(&mut out)?;
        // A network drive may tell only now that it is full.
        out.into_inner()?.sync_all()?;
        temporary.persist(path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| Failure::in_file(path, format_args!("cannot be written: {error}")))
}
