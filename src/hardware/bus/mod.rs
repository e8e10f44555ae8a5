//! The core's top level and its AXI interfaces.

mod axi_lite;
mod command;
mod feed;
mod loader;
mod register_file;
mod top;
mod unloader;
mod vector_cursor;
mod with_feed;

pub use top::Top;
pub use with_feed::WithFeed;
