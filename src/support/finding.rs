//! The kind of error that gives exit code 1. Every other error gives exit code 2.

/// A check ran to its end, and found that what it checked is bad.
#[derive(Debug)]
pub struct Finding(pub String);

impl std::fmt::Display for Finding {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Finding {}

macro_rules! finding {
    ($($format:tt)*) => {
        anyhow::Error::new($crate::support::finding::Finding(format!($($format)*)))
    };
}
pub(crate) use finding;
