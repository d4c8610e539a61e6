//! Draws random `floyd` blocks and operator tables, and generates a module for each.
//!
//! `TMG_SEED` and `TMG_GRAMMARS` choose other grammars, or more, for a longer hunt.

#[path = "src/model/mod.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod model;

use std::error::Error;
use std::fmt::{Display, Write};
use std::path::Path;
use std::{env, fs};

use model::floyd::Grammar;
use model::operators::Table;
use tmg_codegen::Config;

/// What the generator may hold against a `floyd` block, with or without its actions.
const FAULTS: [&str; 3] = ["conflict", "side by side", "can match nothing"];

/// Without a limit, a generator that refused everything would hang the build.
const DRAWS_PER_GRAMMAR: usize = 200;

/// The generated modules, and the entries of the list that leads the tests to them.
#[derive(Default)]
struct Suite {
    modules: String,
    cases: String,
}

impl Suite {
    fn save(&self, name: &str) -> Result<(), Box<dyn Error>> {
        let Self { modules, cases } = self;
        let code = format!("{modules}pub(super) const CASES: &[Case] = &[\n{cases}];\n");
        Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(name), code)?)
    }
}

fn setting(name: &str, default: u32) -> Result<u32, Box<dyn Error>> {
    println!("cargo:rerun-if-env-changed={name}");
    Ok(env::var(name).map_or(Ok(default), |value| value.parse())?)
}

/// Clippy wants the digits of a long number grouped.
fn literal(seed: u32) -> String {
    format!("0x{:x}_{:04x}", seed >> 16, seed & 0xFFFF)
}

/// The code, or the text of the refusal.
fn generate(config: &Config, block: &impl Display) -> Result<String, String> {
    let generated = config.generate("precedence", block.to_string().as_bytes());
    generated.map(|(code, _)| code).map_err(|error| error.to_string())
}

fn wrongly_refused(seed: u32, block: &impl Display, refusal: &str) -> ! {
    panic!("seed {seed} was refused:\n{block}\n{refusal}")
}

fn floyd_blocks(first_seed: u32, count: usize) -> Result<Suite, Box<dyn Error>> {
    let draws = (first_seed..).take(DRAWS_PER_GRAMMAR * count);
    let candidates = draws
        .map(|seed| (seed, Grammar::random(seed)))
        .filter(|(_, grammar)| grammar.is_worth_testing());
    let compiled = candidates.filter_map(|(seed, mut grammar)| {
        let mut outcome = generate(&Config::new(), &grammar);
        let is_ambiguous = outcome.as_ref().is_err_and(|refusal| refusal.contains("ambiguous"));
        if is_ambiguous {
            grammar.has_actions = false;
            outcome = generate(&Config::new(), &grammar);
        }
        match outcome {
            Ok(code) => Some((seed, is_ambiguous, code)),
            Err(refusal) if FAULTS.iter().any(|fault| refusal.contains(fault)) => None,
            Err(refusal) => wrongly_refused(seed, &grammar, &refusal),
        }
    });
    let compiled: Vec<_> = compiled.take(count).collect();
    assert_eq!(compiled.len(), count, "the generator refuses too many `floyd` blocks");

    let mut suite = Suite::default();
    for (seed, is_ambiguous, code) in compiled {
        writeln!(suite.modules, "mod floyd{seed} {{\n{code}}}")?;
        write!(suite.cases, "Case {{ seed: {}, ", literal(seed))?;
        writeln!(suite.cases, "was_refused: {is_ambiguous}, engine: engine!(floyd{seed}) }},")?;
    }
    Ok(suite)
}

/// Every table is generated as users get it. A third are also generated with no rewrites, and a
/// third with everything memoized.
fn operator_tables(first_seed: u32, count: usize) -> Result<Suite, Box<dyn Error>> {
    let mut suite = Suite::default();
    for seed in (first_seed..).take(count) {
        let table = Table::random(seed);
        let other = match seed % 3 {
            0 => None,
            1 => Some(("plain", Config::new().unoptimized())),
            _ => Some(("packrat", Config::new().memoize_everything())),
        };
        write!(suite.cases, "Case {{ seed: {}, engines: &[", literal(seed))?;
        for (name, config) in [("tuned", Config::new())].into_iter().chain(other) {
            let code = generate(&config, &table)
                .unwrap_or_else(|refusal| wrongly_refused(seed, &table, &refusal));
            writeln!(suite.modules, "mod {name}{seed} {{\n{code}}}")?;
            write!(suite.cases, "engine!({name}{seed}), ")?;
        }
        writeln!(suite.cases, "] }},")?;
    }
    Ok(suite)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=src/model");
    let (first_seed, count) = (setting("TMG_SEED", 0)?, setting("TMG_GRAMMARS", 100)? as usize);
    floyd_blocks(first_seed, count)?.save("floyd.rs")?;
    operator_tables(first_seed, (3 * count).div_ceil(5))?.save("operators.rs")
}
