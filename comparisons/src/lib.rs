//! tmg and its peers, each in the fastest idiomatic form of its library, on the same languages.

mod arithmetic;
pub mod chart;
mod context_free;
mod csv;
pub mod inputs;
pub mod json;
pub mod lua;
pub mod parallel;
pub mod race;
mod terms;
pub mod timing;
mod toml;

use race::Race;

pub const RACES: &[Race] = &[
    json::RECOGNITION,
    json::TREE,
    json::VALUE,
    lua::RECOGNITION,
    lua::TREE,
    csv::RECOGNITION,
    toml::RECOGNITION,
    arithmetic::OPERATORS,
    arithmetic::FLOYD,
    json::FLOYD,
    parallel::RACE,
    json::interpreted::RECOGNITION,
    json::interpreted::TREE,
    terms::RACE,
    context_free::PREDICTIVE,
    context_free::EARLEY,
];
