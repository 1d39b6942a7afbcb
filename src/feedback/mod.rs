//! Pages that show each student why they failed.
