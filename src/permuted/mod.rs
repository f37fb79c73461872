//! Systems whose equations the group permutes.
