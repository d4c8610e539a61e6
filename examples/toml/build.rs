//! Compiles the grammar.

fn main() -> Result<(), tmg_codegen::Error> {
    tmg_codegen::compile("src/toml.tmg")
}
