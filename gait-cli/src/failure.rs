//! Why a command ends early, and the exit status that says so.

use crate::console;
use std::fmt::{self, Display};
use std::{path::Path, process::ExitCode};

#[derive(Debug)]
pub(crate) enum Failure {
    /// The arguments make no sense, whatever the files hold.
    Usage(String),
    /// A file could not be read, analysed or written.
    File(String),
    /// Some of several inputs failed, and each has had its message.
    AlreadyReported,
    /// The reader of standard output has seen enough, as `head` does. That is no fault.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    /// For a cause that names its file.
    pub(crate) fn file(cause: impl Display) -> Self {
        Self::File(cause.to_string())
    }

    /// For a cause that does not know its file.
    pub(crate) fn in_file(path: &Path, cause: impl Display) -> Self {
        Self::File(format!("{}: {cause}", path.display()))
    }

    /// Prints the message, if there is one, and gives the exit status.
    pub(crate) fn report(self) -> ExitCode {
        if let Self::Usage(message) | Self::File(message) = &self {
            console::error(message);
        }
        match self {
            Self::ClosedPipe => ExitCode::SUCCESS,
            Self::File(_) | Self::AlreadyReported => ExitCode::FAILURE,
            Self::Usage(_) => ExitCode::from(2),
        }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Usage(message) | Self::File(message) => message,
            Self::AlreadyReported => "an input failed",
            Self::ClosedPipe => "standard output was closed",
        })
    }
}
