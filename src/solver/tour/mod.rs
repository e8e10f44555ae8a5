//! The travelling-salesman solver.
