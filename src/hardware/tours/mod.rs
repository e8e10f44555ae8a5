//! The blocks that answer a tour. [`crate::job::tours`] has their model.

mod deadline;
mod gauge;
mod locator;
mod ports;
mod price_driver;
mod pricer;
mod route;
mod route_writer;
mod search;
mod sequencer;
mod shortlist;
mod surveyor;
#[cfg(test)]
mod tests;
mod unit;

pub use unit::TourUnit;
