//! What every block of the core imports: the language, its parts, the core's sizes and the shared ports.

pub use super::ports::*;
pub use crate::hdl::parts::*;
pub use crate::hdl::prelude::*;
pub use crate::hdl::{Fixed, Kind, Value};
pub use crate::job::Port;
pub use crate::spec::Parameters;
