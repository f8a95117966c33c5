//! Turns the library's errors into the exceptions of python/dsw/_errors.py.

use std::path::Path;

use dsw::Error;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

pub mod raised {
    use pyo3::import_exception;

    import_exception!(dsw._errors, Error);
    import_exception!(dsw._errors, FileFormatError);
    import_exception!(dsw._errors, InfiniteError);
    import_exception!(dsw._errors, InputError);
    import_exception!(dsw._errors, LimitError);
    import_exception!(dsw._errors, MemoryLimitError);
    import_exception!(dsw._errors, QueryError);
    import_exception!(dsw._errors, TimeLimitError);
    import_exception!(dsw._errors, UnknownVertexError);
}

pub fn input_error(message: impl Into<String>) -> PyErr {
    raised::InputError::new_err(message.into())
}

/// An exception that a callback raised comes back as it was.
pub fn exception(error: Error) -> PyErr {
    if let Error::Host(host) = &error
        && let Some(original) = host.downcast_ref::<PyErr>()
    {
        return Python::attach(|py| original.clone_ref(py));
    }
    let message = error.to_string();
    match error {
        Error::InvalidArgument(_) | Error::DuplicateEdge { .. } => input_error(message),
        Error::Syntax(_) => raised::QueryError::new_err(message),
        Error::UnknownVertex { .. } => raised::UnknownVertexError::new_err(message),
        Error::Timeout => raised::TimeLimitError::new_err(message),
        Error::MemoryBudget { .. } | Error::OutOfMemory { .. } => raised::MemoryLimitError::new_err(message),
        Error::Limit { .. } | Error::Overflow(_) => raised::LimitError::new_err(message),
        Error::Infinite { .. } => raised::InfiniteError::new_err(message),
        Error::BadFile(_) => raised::FileFormatError::new_err(message),
        _ => raised::Error::new_err(message),
    }
}

/// As [`exception`], with the file's name, which the library leaves out.
pub fn file_exception(error: Error, path: &Path) -> PyErr {
    let message = error.to_string();
    match error {
        // With a number, Python picks the subclass, such as FileNotFoundError.
        Error::Io(cause) => match cause.raw_os_error().filter(|_| cfg!(unix)) {
            Some(number) => PyOSError::new_err((number, message, path.as_os_str().to_owned())),
            None => std::io::Error::new(cause.kind(), format!("{}: {message}", path.display())).into(),
        },
        Error::BadFile(_) => raised::FileFormatError::new_err(format!("{}: {message}", path.display())),
        other => exception(other),
    }
}
