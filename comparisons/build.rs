//! Generates the parser of lalrpop.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lalrpop::process_src()
}
