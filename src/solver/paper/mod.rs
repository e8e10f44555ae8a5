//! The method as the paper publishes it.
