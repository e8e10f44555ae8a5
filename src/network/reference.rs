//! Equation (8), integrated literally on n² state.
