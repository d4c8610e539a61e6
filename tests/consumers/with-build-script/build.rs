//! Compiles the grammar file.

fn main() -> Result<(), tmg_codegen::Error> {
    tmg_codegen::compile("../names.tmg")
}
