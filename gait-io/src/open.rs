//! Picks the format of a file by its content.

use crate::input::{Input, STANDARD_INPUT};
use crate::join::{self, Members};
use crate::source::Source;
use crate::{ErrorKind, ReadOptions, Result, delimited};
use std::path::Path;

const ZIP_MAGIC: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];
const SENSOR_FILE: &str = "a sensor's recording";
const SAVED_AS_CSV: &str = "text; save the sheet as CSV";
const OTHER_PACKING: &str = "gzip or zip; unpack it first";
/// What people give by mistake: how it begins, what it is, and what is wanted instead.
const FOREIGN: [(&[u8], &str, &str); 16] = [
    (b"\x89PNG", "a PNG image", SENSOR_FILE),
    (b"\xff\xd8\xff", "a JPEG image", SENSOR_FILE),
    (b"GIF8", "a GIF image", SENSOR_FILE),
    (b"II*\0", "a TIFF image", SENSOR_FILE),
    (b"RIFF", "sound, video or a WebP image", SENSOR_FILE),
    (b"%PDF-", "a PDF document", SENSOR_FILE),
    (b"\xd0\xcf\x11\xe0", "an Excel .xls or other Office file", SAVED_AS_CSV),
    (b"SQLite format 3", "an SQLite database, such as ActiLife's .agd", "raw samples as CSV"),
    (b"\x89HDF", "an HDF5 file", "an export as CSV"),
    (b"MATLAB ", "a MATLAB file", "an export as CSV"),
    (b"PAR1\x15", "a Parquet file", "an export as CSV"),
    (b"BZh9", "a bzip2 file", OTHER_PACKING),
    (b"\xfd7zXZ", "an xz file", OTHER_PACKING),
    (b"\x28\xb5\x2f\xfd", "a Zstandard file", OTHER_PACKING),
    (b"7z\xbc\xaf", "a 7z archive", OTHER_PACKING),
    (b"version https://git-lfs", "a Git LFS pointer", "the file itself; run git lfs pull"),
];
/// A tar archive has its mark after the first file's name and attributes.
const TAR_MARK: (usize, &[u8]) = (257, b"ustar");

/// A file, standard input for `-`, or a folder or zip archive that holds one recording.
pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<Box<dyn Source>> {
    if path != Path::new(STANDARD_INPUT) && path.is_dir() {
        return join::open(Members::Folder(path.into()), options);
    }
    pick(Input::open(path)?, options, true)
}

/// One file of a folder or an archive. An archive among them is not searched in its turn.
pub(crate) fn file(input: Input, options: &ReadOptions) -> Result<Box<dyn Source>> {
    pick(input, options, false)
}

fn pick(input: Input, options: &ReadOptions, may_join: bool) -> Result<Box<dyn Source>> {
    let head = input.head();
    #[cfg(feature = "gt3x")]
    if crate::binary::gt3x::recognises(head) {
        return crate::binary::gt3x::open(input);
    }
    if ZIP_MAGIC.iter().any(|magic| head.starts_with(magic)) {
        return archive(input, options, may_join);
    }
    #[cfg(feature = "cwa")]
    if crate::binary::cwa::recognises(head) {
        return crate::binary::cwa::open(input);
    }
    #[cfg(feature = "geneactiv")]
    if crate::binary::geneactiv::recognises(head) {
        return crate::binary::geneactiv::open(input);
    }
    match foreign(head) {
        Some((found, expected)) => Err(input.error(ErrorKind::content(found, expected))),
        None => delimited::open(input, options),
    }
}

fn foreign(head: &[u8]) -> Option<(&'static str, &'static str)> {
    if head.is_empty() {
        return Some(("an empty file", SENSOR_FILE));
    }
    if head.get(TAR_MARK.0..).is_some_and(|rest| rest.starts_with(TAR_MARK.1)) {
        return Some(("a tar archive", OTHER_PACKING));
    }
    let known = FOREIGN.iter().find(|(magic, ..)| head.starts_with(magic));
    known.map(|&(_, found, expected)| (found, expected))
}

#[cfg(feature = "zip")]
fn archive(input: Input, options: &ReadOptions, may_join: bool) -> Result<Box<dyn Source>> {
    let archive = crate::archive::Archive::open(input)?;
    let holds = |member: &str| archive.names().any(|name| name == member);
    #[cfg(feature = "gt3x")]
    if holds("info.txt") && (holds("log.bin") || holds("activity.bin")) {
        return crate::binary::gt3x::open_zip(archive.path(), archive.bytes());
    }
    let kind = if holds("xl/workbook.xml") || (holds("mimetype") && holds("content.xml")) {
        ErrorKind::content("a spreadsheet (.xlsx or .ods)", SAVED_AS_CSV)
    } else if may_join {
        return join::open(Members::Zip(archive), options);
    } else {
        ErrorKind::content("a zip archive", "its files unpacked, or the archive given alone")
    };
    Err(crate::Error::new(archive.path(), kind))
}

#[cfg(not(feature = "zip"))]
fn archive(input: Input, _: &ReadOptions, _: bool) -> Result<Box<dyn Source>> {
    Err(input.error(ErrorKind::content("a zip archive", "none without the feature `zip`")))
}
