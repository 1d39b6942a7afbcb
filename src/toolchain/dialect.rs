//! The languages whose text `dab` reads itself, to find the files that a source uses.

use std::path::Path;

pub const CPP_EXTENSIONS: [&str; 5] = ["cpp", "cc", "cxx", "c++", "C"];
const HEADER_EXTENSIONS: [&str; 10] = [
    "h", "hpp", "hh", "hxx", "h++", "inc", "inl", "ipp", "tpp", "tcc",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    C,
    Cpp,
    Rust,
    Python,
    Java,
    Other,
}

impl Dialect {
    pub fn of_extension(extension: &str) -> Dialect {
        let lower = extension.to_lowercase();
        match lower.as_str() {
            _ if extension == "C" || CPP_EXTENSIONS.contains(&lower.as_str()) => Dialect::Cpp,
            "c" => Dialect::C,
            "rs" => Dialect::Rust,
            "py" => Dialect::Python,
            "java" => Dialect::Java,
            _ => Dialect::Other,
        }
    }

    pub fn of_file(path: &Path) -> Dialect {
        Dialect::of_extension(extension(path))
    }

    pub fn is_c_family(self) -> bool {
        matches!(self, Dialect::C | Dialect::Cpp)
    }

    /// Returns a program that every working compiler accepts.
    pub fn smallest_program(self) -> &'static str {
        match self {
            Dialect::C => "#include <stdio.h>\nint main(void) { return 0; }\n",
            Dialect::Cpp => "#include <cstdio>\nint main() { return 0; }\n",
            Dialect::Rust => "fn main() {}\n",
            Dialect::Java => "class Empty {}\n",
            Dialect::Python | Dialect::Other => "",
        }
    }
}

/// Returns the extension, or an empty string if the path has none.
pub fn extension(path: &Path) -> &str {
    let extension = path.extension().unwrap_or_default();
    extension.to_str().unwrap_or_default()
}

pub fn is_header(path: &Path) -> bool {
    HEADER_EXTENSIONS.contains(&extension(path).to_lowercase().as_str())
}
