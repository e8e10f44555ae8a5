//! The assignment solver, through the library's public API.

mod behaviour;
mod brute_force;
mod quality;
