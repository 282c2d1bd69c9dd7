//! Checksums that tell whether a file has changed: XXH3 with 128 bits, as `xxhsum -H2` prints it.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use twox_hash::XxHash3_128;

/// Deeper than the reader looks, and an end to links that lead in a circle.
const FOLDER_DEPTH_LIMIT: usize = 16;
/// More than the reader accepts, so that a folder given by mistake is not read to its end.
const FOLDER_ENTRY_LIMIT: usize = 100_000;

/// Of several parts, whose borders count too.
pub(crate) fn of_parts(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = XxHash3_128::new();
    for part in parts {
        hasher.write(&(part.as_ref().len() as u64).to_le_bytes());
        hasher.write(part.as_ref());
    }
    format!("{:032x}", hasher.finish_128())
}

/// Of a regular file. A pipe is an error: reading it would use it up.
pub(crate) fn of_file(path: &Path) -> io::Result<String> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("only a regular file has a checksum"));
    }
    let (mut file, mut hasher) = (File::open(path)?, XxHash3_128::new());
    let mut buffer = vec![0; 1 << 17];
    loop {
        match file.read(&mut buffer) {
            Ok(0) => return Ok(format!("{:032x}", hasher.finish_128())),
            Ok(count) => hasher.write(&buffer[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// Of a file, or of the names and contents of a folder's files.
pub(crate) fn of_input(path: &Path) -> io::Result<String> {
    if !path.is_dir() {
        return of_file(path);
    }
    let mut names = Vec::new();
    list(path, Path::new(""), &mut names)?;
    names.sort();
    Ok(of_parts(names.into_iter().flat_map(|name| {
        // The reader too passes over a file that it cannot open, and over what is no file.
        let content = of_file(&path.join(&name)).unwrap_or_default();
        [name.into_os_string().into_encoded_bytes(), content.into_bytes()]
    })))
}

fn list(root: &Path, folder: &Path, names: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let name = entry?.file_name();
        // The reader ignores hidden files, which a file manager changes at a glance.
        if name.as_encoded_bytes().starts_with(b".") {
            continue;
        }
        if names.len() >= FOLDER_ENTRY_LIMIT {
            return Err(io::Error::other("the folder holds too many files"));
        }
        let name = folder.join(name);
        if root.join(&name).is_dir() && name.iter().count() < FOLDER_DEPTH_LIMIT {
            list(root, &name, names)?;
        }
        names.push(name);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_file_has_the_published_checksum() {
        let file = tempfile::NamedTempFile::new().unwrap();
        assert_eq!(of_file(file.path()).unwrap(), "99aa06d3014798d86001c324468d497f");
    }

    #[test]
    fn the_borders_of_parts_count() {
        assert_ne!(of_parts(["ab", "c"]), of_parts(["a", "bc"]));
    }
}
