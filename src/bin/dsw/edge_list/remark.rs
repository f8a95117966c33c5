//! What the reader has to say about a file, as an error or as a warning.

use std::{fmt, io};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// The name of the file, if the remark is on one that has a name.
    pub origin: String,
    /// Counted from 1, as an editor shows it.
    pub line: Option<u64>,
    pub cause: String,
}

impl Remark {
    pub fn at(line: u64, cause: impl Into<String>) -> Self {
        Self { origin: String::new(), line: Some(line), cause: cause.into() }
    }

    pub fn on_file(cause: impl Into<String>) -> Self {
        Self { origin: String::new(), line: None, cause: cause.into() }
    }

    pub fn in_file(self, origin: &str) -> Self {
        Self { origin: origin.to_owned(), ..self }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.origin.is_empty() {
            write!(f, "{}: ", self.origin)?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Remark {}

/// Recovers a remark that travelled through an `io::Read`.
impl From<io::Error> for Remark {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|other| Self::on_file(other.to_string()))
    }
}

/// Text from the file, made fit for a message: short, on one line, with no control characters.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
