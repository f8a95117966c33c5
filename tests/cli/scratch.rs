//! Runs the command in a folder of files, and checks what it says.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use crate::run::{Outcome, command, finish, start};

/// A folder that is removed afterwards.
pub struct Scratch(pub PathBuf);

impl Scratch {
    pub fn with(files: &[(&str, &str)]) -> Self {
        static MADE: AtomicU32 = AtomicU32::new(0);
        let name = format!("cli-{}-{}", std::process::id(), MADE.fetch_add(1, Ordering::Relaxed));
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&folder).unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
        Self(folder)
    }

    pub fn dsw(&self, arguments: &str) -> Outcome {
        dsw_in(&self.0, arguments, "")
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// `arguments` are split at spaces, except between single quotes.
pub fn dsw_in(folder: impl AsRef<Path>, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    let pieces = arguments.split('\'').enumerate();
    let words = pieces
        .flat_map(|(at, piece)| if at % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() });
    finish(start(command(words).current_dir(folder), input))
}

impl Outcome {
    /// The output of a run that succeeded, perhaps with remarks.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        self.stdout
    }

    /// What `dsw info` counted, as `vertices/edges/labels`.
    #[track_caller]
    pub fn sizes(self) -> String {
        let info = self.output();
        info.lines().take(3).map(|line| line.split_once(": ").unwrap().1).collect::<Vec<_>>().join("/")
    }

    #[track_caller]
    pub fn warns(self, pieces: &[&str]) -> Self {
        assert_eq!(self.status, Some(0), "{self:?}");
        assert_holds(&self.stderr, pieces);
        self
    }

    #[track_caller]
    pub fn refuses(self, pieces: &[&str]) {
        assert_holds(&self.refusal(), pieces);
    }
}

#[track_caller]
pub fn assert_holds(text: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(text.contains(piece), "{piece:?} is not in:\n{text}");
    }
}
