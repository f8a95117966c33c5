//! Replaces a file atomically and durably: write a temporary file beside it, flush that to the
//! disk, rename it over the old one, and flush the directory.

use std::ffi::OsString;
use std::fmt::Write;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::{Error, Result};

/// Room for a separator and the name of a temporary file.
const NAME_BYTES: usize = 64;

pub(super) fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    let old = fs::metadata(path).ok();
    // A rename would take the place of a device or a pipe, where a write would have used it.
    if old.as_ref().is_some_and(|old| !old.is_file()) || path.file_name().is_none() {
        return Err(Error::io("could not save over something that is not a regular file")(
            ErrorKind::InvalidInput.into(),
        ));
    }
    let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let (mut file, temporary) = create_temporary(directory)?;
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(old.permissions());
    }
    let written = write(&mut file).and_then(|()| file.sync_all());
    drop(file);
    written
        .map_err(Error::io("could not write the file"))
        .and_then(|()| fs::rename(&temporary, path).map_err(Error::io("could not put the file in place")))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))?;
    sync_directory(directory).map_err(Error::io("saved the file, but could not flush its directory"))
}

fn create_temporary(directory: &Path) -> Result<(File, OsString)> {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    let (mut name, bytes) = (OsString::new(), directory.as_os_str().len() + NAME_BYTES);
    name.try_reserve_exact(bytes).map_err(|_| Error::OutOfMemory { bytes })?;
    loop {
        name.clear();
        name.push(directory);
        if !directory
            .as_os_str()
            .as_encoded_bytes()
            .last()
            .is_some_and(|&last| std::path::is_separator(last.into()))
        {
            name.push(std::path::MAIN_SEPARATOR_STR);
        }
        write!(name, ".dsw-{}-{}.tmp", std::process::id(), NEXT.fetch_add(1, Relaxed))
            .expect("a string takes any text");
        match File::create_new(&name) {
            // A process with the same id was killed while it saved, or runs in another container.
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((created.map_err(Error::io("could not create the file"))?, name)),
        }
    }
}

/// Makes the rename last. Windows, and some file systems elsewhere, have no way to ask for that.
fn sync_directory(directory: &Path) -> io::Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    File::open(directory).and_then(|directory| directory.sync_all()).or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied => Ok(()),
        _ => Err(error),
    })
}
