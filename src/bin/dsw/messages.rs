//! What goes to standard error, and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::edge_list::Remark;

pub enum Failure {
    /// The file, the query or the arguments are at fault.
    BadInput(String),
    /// The machine is.
    Resources(String),
    /// Whoever reads the output has had enough, as `head` does, or the limit is reached.
    OutputClosed,
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::BadInput(message) => (message, 2),
            Self::Resources(message) => (message, 1),
            Self::OutputClosed => return ExitCode::SUCCESS,
        };
        say("error", message);
        ExitCode::from(status)
    }
}

impl From<Remark> for Failure {
    fn from(remark: Remark) -> Self {
        Self::BadInput(remark.to_string())
    }
}

/// For errors in writing the output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::OutputClosed,
            _ => Self::Resources(format!("cannot write the output: {error}")),
        }
    }
}

pub fn warn(message: impl Display) {
    say("warning", message);
}

pub fn note(message: impl Display) {
    say("note", message);
}

fn say(level: &str, message: impl Display) {
    // With standard error closed there is nowhere left to complain, and `eprintln!` would panic.
    let _ = writeln!(io::stderr(), "dsw: {level}: {message}");
}
