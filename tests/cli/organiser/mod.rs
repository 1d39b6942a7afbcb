//! From `dab init` to an export, on a secret seed.
