// Items that generated code must not be confused by.
#[allow(dead_code, non_snake_case, unused_macros, clippy::all, clippy::pedantic)]
mod awkward {
    pub struct Result;
    pub struct Option;
    pub struct Vec;
    pub struct Box;
    pub fn Ok() {}
    pub fn Err() {}
    pub fn Some() {}
    pub fn drop() {}
    pub mod core {}
    pub mod alloc {}
}
#[allow(unused_imports, clippy::wildcard_imports)]
use awkward::*;
