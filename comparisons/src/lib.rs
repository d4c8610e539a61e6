//! tmg and its peers, each in the fastest idiomatic form of its library, on the same languages.

mod csv;
pub mod inputs;
pub mod json;
pub mod lua;
pub mod race;
pub mod timing;
mod toml;

use race::Race;

pub const RACES: [Race; 6] = [
    json::RECOGNITION,
    json::TREE,
    json::VALUE,
    lua::RECOGNITION,
    csv::RECOGNITION,
    toml::RECOGNITION,
];
