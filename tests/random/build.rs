//! Draws random grammars until enough of them compile, and generates each in two ways: as users
//! get it, and either with no rewrites or with everything memoized.
//!
//! `TMG_SEED` and `TMG_GRAMMARS` choose other grammars, or more, for a longer hunt.

#[path = "src/model/mod.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod model;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use model::Grammar;
use tmg_codegen::Config;

fn setting(name: &str, default: u32) -> Result<u32, Box<dyn Error>> {
    println!("cargo:rerun-if-env-changed={name}");
    Ok(env::var(name).map_or(Ok(default), |value| value.parse())?)
}

fn generate(config: &Config, grammar: &Grammar) -> Result<String, tmg_codegen::Error> {
    config.generate("random", grammar.to_string().as_bytes()).map(|(code, _)| code)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=src/model");
    let (first_seed, count) = (setting("TMG_SEED", 0)?, setting("TMG_GRAMMARS", 300)?);
    let others =
        [("plain", Config::new().unoptimized()), ("packrat", Config::new().memoize_everything())];
    let (mut modules, mut cases) = (String::new(), String::new());
    let candidates = (first_seed..)
        .map(|seed| (seed, Grammar::random(seed)))
        .filter(|(_, grammar)| grammar.is_worth_testing());
    let compiled = candidates.filter_map(|(seed, grammar)| {
        Some((seed, generate(&Config::new(), &grammar).ok()?, grammar))
    });
    for (index, (seed, tuned, grammar)) in compiled.take(count as usize).enumerate() {
        write!(cases, "Case {{ seed: 0x{:x}_{:04x}, engines: [", seed >> 16, seed & 0xFFFF)?;
        let (other, config) = &others[index % 2];
        for (name, code) in [("tuned", tuned), (other, generate(config, &grammar)?)] {
            writeln!(modules, "mod {name}{seed} {{\n{code}}}")?;
            write!(
                cases,
                "engine!({name}{seed}, {}), ",
                if grammar.over_bytes { "as_bytes" } else { "as_ref" }
            )?;
        }
        writeln!(cases, "] }},")?;
    }
    let out_dir = env::var("OUT_DIR")?;
    fs::write(Path::new(&out_dir).join("modules.rs"), modules)?;
    fs::write(Path::new(&out_dir).join("cases.rs"), format!("&[\n{cases}]"))?;
    Ok(())
}
