//! Results as text, JSON, exports and plots.
