//! The difference between exit codes 1 and 2.

/// What was checked is bad, as opposed to the check itself failing.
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
