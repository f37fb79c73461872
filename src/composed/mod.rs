//! Systems with an inner map.
