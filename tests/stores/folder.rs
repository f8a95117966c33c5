//! A folder for one test's files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use dsw::Db;

pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let name = format!("stores-{}-{}", std::process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn graph(&self) -> PathBuf {
        self.0.join("graph.dsw")
    }

    /// Makes `bytes` the graph, in a new file, since the old one may be mapped.
    pub fn put(&self, bytes: &[u8]) -> PathBuf {
        _ = fs::remove_file(self.graph());
        fs::write(self.graph(), bytes).unwrap();
        self.graph()
    }

    /// Saves `db` as the graph, and returns its bytes.
    pub fn save(&self, db: &Db) -> Vec<u8> {
        db.save(self.graph()).unwrap();
        fs::read(self.graph()).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}
