//! Saved graphs: the built-in store's columns in one file, which is mapped and not parsed.

mod copy;
mod format;
mod replace;

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use memmap2::Mmap;

use super::built::Packed;
use super::column::Column;
use super::sections::Sections;
use super::stored::Saveable;
use super::{Backend, Db, Stored};
use crate::error::{Error, Result};

impl Db {
    /// The first bytes of every saved graph.
    pub const FILE_MAGIC: [u8; 8] = format::MAGIC;

    /// Writes the whole database to one file, for [`Self::open`]. The same graph gives the same
    /// bytes, in whatever order it was built.
    ///
    /// The file is replaced atomically and flushed to the disk. After a failure or a kill, `path`
    /// is the old file or the new one, whole; and those who have the old one open keep reading it.
    /// Windows may refuse to replace a file that is open.
    /// A view, or a graph whose edges were not added by rising id, is first copied in memory.
    ///
    /// Fails with [`Error::Io`], or [`Error::Unsupported`] for a [`HostStore`](crate::HostStore).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_to(path.as_ref())
    }

    /// Maps a saved graph, and verifies its checksums.
    ///
    /// Processes that open one file share its memory, and it may be larger than memory. Nothing
    /// may write into the file or truncate it while it is open: that can end the process. Saving
    /// over it, renaming it and deleting it are all safe.
    ///
    /// Fails with [`Error::Io`] or [`Error::BadFile`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        open(path.as_ref(), true)
    }

    /// As [`Self::open`], in constant time: only the header is verified. Damage elsewhere gives
    /// errors or wrong answers, but never a bad read, a panic or an endless loop.
    pub fn open_unchecked(path: impl AsRef<Path>) -> Result<Self> {
        open(path.as_ref(), false)
    }

    fn save_to(&self, path: &Path) -> Result<()> {
        refuse_big_endian()?;
        let stored = self.stored()?;
        match &stored.contents().saveable {
            // The old checksums go with the bytes, so that unverified damage can still be found.
            Saveable::File(bytes) => replace::replace(path, |file| file.write_all(bytes)),
            Saveable::Sections(sections) => {
                let positions = stored.contents().blocks.sort_by_id()?;
                let sections =
                    Sections { positions_by_id: Column::U32(&positions), ..sections.map(Packed::column) };
                replace::replace(path, |file| format::write(&sections, file))
            }
            Saveable::AfterCopy => copy::in_order(self)?.save_to(path),
        }
    }
}

fn open(path: &Path, verify: bool) -> Result<Db> {
    refuse_big_endian()?;
    // Opening a pipe would wait for its writer.
    if !fs::metadata(path).map_err(Error::io("could not open the file"))?.is_file() {
        return Err(Error::bad_file("the file is not a saved graph: it is not a regular file", []));
    }
    let file = File::open(path).map_err(Error::io("could not open the file"))?;
    // SAFETY: `save` never writes into an existing file, and `open` asks the same of everyone else.
    let map = unsafe { Mmap::map(&file) }.map_err(Error::io("could not map the file"))?;
    let stored = Stored::new(|memory| {
        let bytes = memory.keep(map)?;
        format::read(bytes, verify)?.contents(Saveable::File(bytes))
    })?;
    Ok(Db(Backend::Stored(stored)))
}

/// Columns are read in place, and a file's are little-endian.
fn refuse_big_endian() -> Result<()> {
    match cfg!(target_endian = "little") {
        true => Ok(()),
        false => Err(Error::unsupported("saved graphs need a little-endian processor")),
    }
}
