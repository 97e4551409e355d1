//! Why a picture cannot be shown, in words that fit on its label.

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the helper is out of date; run `:MdRender build`")]
    Stale,
    #[error("bad request: {0}")]
    Request(#[from] serde_json::Error),
    #[error("cannot be read: {}", .0.kind())]
    Io(#[from] std::io::Error),
    #[error("not a known picture format")]
    UnknownFormat,
    #[error("corrupt: {0}")]
    Corrupt(String),
    #[error("too large: {0}")]
    TooLarge(String),
    #[error("{0} is not installed")]
    NotInstalled(String),
    #[cfg(not(feature = "diagrams"))]
    #[error("this build has no diagrams; run `:MdRender build`")]
    NoDiagrams,
    /// What a diagram tool said about its input.
    #[error("{0}")]
    Rejected(String),
    /// A panic's message and place.
    #[error("the helper crashed: {0}")]
    Crashed(String),
}

impl Error {
    /// Whether a newer or fuller helper would have done the job.
    pub fn needs_build(&self) -> bool {
        match self {
            Self::Stale => true,
            #[cfg(not(feature = "diagrams"))]
            Self::NoDiagrams => true,
            _ => false,
        }
    }
}

impl From<image::ImageError> for Error {
    fn from(error: image::ImageError) -> Self {
        match error {
            image::ImageError::Limits(limit) => Self::TooLarge(limit.to_string()),
            other => Self::Corrupt(other.to_string()),
        }
    }
}

#[cfg(feature = "diagrams")]
pub fn rejected(error: impl std::fmt::Display) -> Error {
    Error::Rejected(error.to_string())
}
