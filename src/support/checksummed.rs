//! The format of the files in the cache folder: a SHA-256 checksum, the id of the build of `dab`
//! that wrote the file, and one value in the `postcard` encoding.
//!
//! A file is replaced in one step, so readers need no lock. It is not flushed to the disk, because
//! the checksum shows whether a crash has damaged it.

use super::digest::Digest;
use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// A hash of the code of `dab`. Different code may give a stored value another meaning.
const BUILD_ID: &[u8] = env!("DAB_BUILD_ID").as_bytes();

/// The reason why a file gives no value.
#[derive(Debug, PartialEq)]
pub enum ReadError {
    Missing,
    Damaged,
    OtherBuild,
}

/// Returns the value in the file, or `None` if there is no usable one.
pub fn read<T: DeserializeOwned>(path: &Path) -> Option<T> {
    postcard::from_bytes(&read_encoded(path).ok()?).ok()
}

/// Returns the encoded value, for a caller that borrows from it or reports damage.
pub fn read_encoded(path: &Path) -> Result<Vec<u8>, ReadError> {
    let bytes = fs::read(path).map_err(|_| ReadError::Missing)?;
    let (checksum, body) = bytes.split_first_chunk().ok_or(ReadError::Damaged)?;
    if Digest(*checksum) != Digest::of_bytes(body) {
        return Err(ReadError::Damaged);
    }
    let value = body.strip_prefix(BUILD_ID).ok_or(ReadError::OtherBuild)?;
    Ok(value.into())
}

pub fn write(path: &Path, value: &impl Serialize) -> Result<()> {
    let write = || {
        let body = postcard::to_extend(value, BUILD_ID.to_vec())?;
        let folder = path.with_file_name("");
        fs::create_dir_all(&folder)?;
        let mut file = tempfile::Builder::new()
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder)?;
        file.write_all(&Digest::of_bytes(&body).0)?;
        file.write_all(&body)?;
        file.persist(path).map_err(|failure| failure.error)?;
        anyhow::Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_is_told_apart_from_another_build() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        assert_eq!(read_encoded(&path), Err(ReadError::Missing));

        write(&path, &(7u32, "text")).unwrap();
        assert_eq!(read(&path), Some((7u32, String::from("text"))));

        let whole = fs::read(&path).unwrap();
        for length in [0, 40, whole.len() - 1] {
            fs::write(&path, &whole[..length]).unwrap();
            assert_eq!(read_encoded(&path), Err(ReadError::Damaged));
        }

        let body = b"the id and the value of another build";
        fs::write(&path, [&Digest::of_bytes(body).0[..], body].concat()).unwrap();
        assert_eq!(read_encoded(&path), Err(ReadError::OtherBuild));
    }
}
