//! Changing the limits of the package.
