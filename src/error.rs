//! Errors. The library's own never allocate, so running out of memory can always be reported.

use std::fmt;
use std::io;
use std::ops::Range;
use std::sync::Arc;

/// The result of a fallible call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. A failed call leaves its receiver as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range or does not fit the others.
    #[error("{0}")]
    InvalidArgument(Cause),
    /// An expression is malformed.
    #[error("{0}")]
    Syntax(SyntaxError),
    /// The database lacks an end point.
    #[error("vertex {vertex} is not in the database")]
    #[non_exhaustive]
    UnknownVertex {
        /// Its id.
        vertex: u64,
    },
    /// An edge id was used twice.
    #[error("edge id {edge} is already in use")]
    #[non_exhaustive]
    DuplicateEdge {
        /// The id.
        edge: u64,
    },
    /// A buffer cannot hold the result.
    #[error("the buffer has room for {capacity} items, and {needed} are needed")]
    #[non_exhaustive]
    BufferTooSmall {
        /// The capacity that would do.
        needed: usize,
        /// The capacity given.
        capacity: usize,
    },
    /// One of the library's fixed limits was passed.
    #[error("too many {what}: {amount}, and the limit is {limit}")]
    #[non_exhaustive]
    Limit {
        /// What was counted.
        what: &'static str,
        /// How many were asked for.
        amount: u128,
        /// How many are allowed.
        limit: u64,
    },
    /// The allocator refused a request.
    #[error("out of memory: could not allocate {bytes} bytes")]
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the request.
        bytes: usize,
    },
    /// The query's [`CancelToken`](crate::CancelToken) was fired.
    #[error("the query was cancelled")]
    Cancelled,
    /// The query's timeout has passed.
    #[error("the query timed out")]
    Timeout,
    /// The query would pass its memory budget.
    #[error("the query needs at least {needed} bytes, and its memory budget is {budget}")]
    #[non_exhaustive]
    MemoryBudget {
        /// What it would have held.
        needed: usize,
        /// What it may hold.
        budget: usize,
    },
    /// One of the host's callbacks failed; see [`Error::callback`].
    #[error("the {name} callback failed with code {code}")]
    #[non_exhaustive]
    Callback {
        /// Which callback.
        name: &'static str,
        /// The host's own code.
        code: i32,
    },
    /// One of the host's callbacks failed with an error of its own; see [`Error::host`].
    #[error("{0}")]
    Host(HostError),
    /// A cycle of cost zero lies on a pair's cheapest walks, or a total was asked of walks that never end.
    #[error(
        "the set of {} is infinite: edge {edge} lies on a cycle{}",
        if *.costs_nothing { "cheapest walks" } else { "walks" },
        if *.costs_nothing { " of cost zero" } else { "; set a maximum length, a limit or another path mode" }
    )]
    #[non_exhaustive]
    Infinite {
        /// An edge of the cycle.
        edge: u64,
        /// Whether the cycle costs nothing, so that one group of walks is infinite by itself.
        costs_nothing: bool,
    },
    /// A cost or a count does not fit in 64 bits.
    #[error("{0}")]
    Overflow(Cause),
    /// The host's store cannot serve this query.
    #[error("{0}")]
    Unsupported(Cause),
    /// The system refused to open, map or write a file.
    #[error("{0}")]
    Io(IoError),
    /// A file is not a saved graph, or is truncated, damaged or of a newer version.
    #[error("{0}")]
    BadFile(Cause),
}

impl Error {
    /// The error for a callback or a [`HostStore`](crate::HostStore) to fail with.
    pub fn callback(code: i32) -> Self {
        Self::Callback { name: "host", code }
    }

    /// Wraps a host's own error, which the failed call then returns as [`Error::Host`].
    ///
    /// ```
    /// use dsw::{DbBuilder, Error, Nfa, Options, Walks};
    /// use std::io::{self, ErrorKind};
    ///
    /// let mut builder = DbBuilder::new();
    /// builder.add_edge(1, 10, 20, &[])?;
    /// let options = Options::new().edge_filter(|_, _, _| Err(Error::host(io::Error::from(ErrorKind::TimedOut))));
    /// let outcome = Walks::new(&builder.finish()?, &Nfa::parse(".")?, 10, 20, &options);
    ///
    /// let Err(Error::Host(error)) = outcome else { panic!("the filter fails") };
    /// assert_eq!(error.downcast_ref::<io::Error>().map(io::Error::kind), Some(ErrorKind::TimedOut));
    /// # Ok::<(), dsw::Error>(())
    /// ```
    pub fn host(error: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Host(HostError(Arc::new(error)))
    }

    /// Says which callback a host's error came from.
    pub(crate) fn blame(self, name: &'static str) -> Self {
        match self {
            Self::Callback { code, .. } => Self::Callback { name, code },
            other => other,
        }
    }

    pub(crate) fn invalid<const N: usize>(template: &'static str, values: [u64; N]) -> Self {
        Self::InvalidArgument(Cause::new(template, values))
    }

    pub(crate) fn unsupported(message: &'static str) -> Self {
        Self::Unsupported(Cause::new(message, []))
    }

    pub(crate) fn bad_file<const N: usize>(template: &'static str, values: [u64; N]) -> Self {
        Self::BadFile(Cause::new(template, values))
    }

    /// For `map_err`: says what the system's error made impossible.
    pub(crate) fn io(failure: &'static str) -> impl Fn(io::Error) -> Self {
        move |error| Self::Io(IoError { failure, kind: error.kind(), code: error.raw_os_error() })
    }

    pub(crate) fn unless_fits(needed: usize, capacity: usize) -> Result<()> {
        if needed > capacity {
            return Err(Self::BufferTooSmall { needed, capacity });
        }
        Ok(())
    }
}

/// A host's own error. Two are equal if one is a clone of the other.
#[derive(Clone, Debug)]
pub struct HostError(Arc<dyn std::error::Error + Send + Sync>);

impl HostError {
    /// The error that was given to [`Error::host`], if it is an `E`.
    pub fn downcast_ref<E: std::error::Error + 'static>(&self) -> Option<&E> {
        self.0.downcast_ref()
    }
}

impl PartialEq for HostError {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for HostError {}

// A host's error is only ever read, so it need not keep `Error` from being unwind safe.
impl std::panic::UnwindSafe for HostError {}
impl std::panic::RefUnwindSafe for HostError {}

impl fmt::Display for HostError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// A message; read it with [`Display`](fmt::Display).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    template: &'static str,
    values: [u64; 3],
}

impl Cause {
    /// Each `{}` in `template` stands for the next of `given`.
    pub(crate) fn new<const N: usize>(template: &'static str, given: [u64; N]) -> Self {
        let mut values = [0; 3];
        values[..N].copy_from_slice(&given);
        Self { template, values }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pieces = self.template.split("{}");
        out.write_str(pieces.next().unwrap_or_default())?;
        pieces.zip(self.values).try_for_each(|(piece, value)| write!(out, "{value}{piece}"))
    }
}

/// Why a file could not be opened, mapped or written. The message does not have the path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IoError {
    failure: &'static str,
    kind: io::ErrorKind,
    code: Option<i32>,
}

impl IoError {
    /// As [`io::Error::kind`].
    pub fn kind(&self) -> io::ErrorKind {
        self.kind
    }

    /// As [`io::Error::raw_os_error`].
    pub fn raw_os_error(&self) -> Option<i32> {
        self.code
    }
}

/// Describes the kind, because asking for the system's own words allocates.
impl fmt::Display for IoError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            io::ErrorKind::NotFound => write!(out, "{}: no such file or directory", self.failure)?,
            kind => write!(out, "{}: {kind}", self.failure)?,
        }
        self.code.map_or(Ok(()), |code| write!(out, " (os error {code})"))
    }
}

/// Where an expression is malformed, and what was expected there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub(crate) span: Range<u32>,
    /// Counted in characters from 1, for people.
    pub(crate) position: u32,
    pub(crate) found: Option<char>,
    pub(crate) expected: &'static str,
}

impl SyntaxError {
    /// The bytes of the expression that are at fault; empty at its end.
    pub fn span(&self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "syntax error at position {}: found ", self.position)?;
        match self.found {
            Some(found) => write!(out, "{found:?}")?,
            None => out.write_str("the end")?,
        }
        write!(out, ", expected {}", self.expected)
    }
}
