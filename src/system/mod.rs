//! Systems and their file formats.
