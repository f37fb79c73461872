//! From values of invariants to certified points.
