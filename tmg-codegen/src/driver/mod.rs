//! The pipeline, and the two ways into it: the macro and a build script.

#[cfg(feature = "build")]
pub mod build;
pub mod in_macro;
pub mod pipeline;
