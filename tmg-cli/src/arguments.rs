//! The command line, and its help.

use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};

/// Check, try, trace and see a tmg grammar without compiling it.
///
/// A GRAMMAR is a .tmg file, or a .rs file with `tmg!` calls. For any file, `-` is standard input.
/// The exit status is 0 for yes, 1 for a rejected input, and 2 for a faulty grammar or call.
#[derive(Parser)]
#[command(
    name = "tmg",
    version,
    after_help = "Examples:
  tmg check json.tmg --explain
  tmg parse json.tmg data/*.json --format none
  echo '[1, 2]' | tmg parse src/json.rs - --trace
  tmg diagram json.tmg -o json.html"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report the errors and lints of grammars
    #[command(after_help = "Examples:
  tmg check json.tmg src/lua.rs
  tmg check json.tmg --explain")]
    Check(Check),
    /// Run a grammar on inputs, without its actions
    #[command(after_help = "Examples:
  tmg parse json.tmg data.json
  tmg parse json.tmg data/*.json --format none
  printf '1 + 2' | tmg parse calc.tmg - --rule calc::sum --trace")]
    Parse(Parse),
    /// Write the Rust source of a grammar, to check in
    #[command(after_help = "Examples:
  tmg generate json.tmg -o src/json.rs
  tmg generate json.tmg -o src/json.rs --check")]
    Generate(Generate),
    /// Show the recognition matrix of an input, or the precedence matrix of a `floyd` block
    #[command(after_help = "Examples:
  tmg matrix arith.tmg
  printf aaaa | tmg matrix squares.tmg - --format json")]
    Matrix(Matrix),
    /// Draw railroad diagrams
    #[command(after_help = "Examples:
  tmg diagram json.tmg -o json.html
  tmg diagram json.tmg --rule object -o object.svg")]
    Diagram(Diagram),
    /// Make inputs that a grammar accepts, one JSON string a line
    #[command(after_help = "Examples:
  tmg sample json.tmg -n 100 --seed 7
  tmg sample json.tmg | jq --raw-output .")]
    Sample(Sample),
    /// Write a block with the same language in another form, or one made from two
    #[command(after_help = "Examples:
  tmg convert even.tmg --to reduced
  tmg convert both.tmg --rule left --intersect right --to ts")]
    Convert(Convert),
    /// Write a grammar in ABNF, as an RFC has it, as a `bnf` block
    #[command(after_help = "Examples:
  tmg import uri.abnf -o uri.tmg
  tmg import message.abnf --bytes --name mail")]
    Import(Import),
}

#[derive(Args)]
pub struct Check {
    /// The files to check
    #[arg(required = true, value_name = "GRAMMAR")]
    pub grammars: Vec<PathBuf>,
    /// Also tell each block's machine and bound, and why each memoized rule is so
    #[arg(long)]
    pub explain: bool,
    /// With `json`, each finding is an object on a line of standard output
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
}

/// A grammar, and the rule to start from.
#[derive(Args)]
pub struct Start {
    /// A .tmg file, or a .rs file with `tmg!` calls
    pub grammar: PathBuf,
    /// The rule to start from [default: the first `pub` rule]
    #[arg(long, value_name = "BLOCK::RULE")]
    pub rule: Option<String>,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub start: Start,
    /// The files to parse, or `-` for standard input
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// How to show each tree
    #[arg(long, value_enum, default_value = "tree")]
    pub format: TreeFormat,
    /// Show rule calls, backtracking and memo hits, or shifts and flushes
    #[arg(long)]
    pub trace: bool,
    /// Show which rules cost the most
    #[arg(long)]
    pub profile: bool,
}

#[derive(Args)]
pub struct Generate {
    /// A .tmg file, or a .rs file with `tmg!` calls
    pub grammar: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and fail if the file is not what would be written
    #[arg(long, requires = "output")]
    pub check: bool,
    /// The path by which the code names the runtime
    #[arg(long, value_name = "PATH", default_value = "::tmg_runtime")]
    pub runtime: String,
}

#[derive(Args)]
pub struct Matrix {
    #[command(flatten)]
    pub start: Start,
    /// The file to recognize, or `-` for standard input
    pub input: Option<PathBuf>,
    /// With `json`: {rule: [end or null, …]}, or {terminal: {terminal: "<"}}
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Diagram {
    /// A .tmg file, or a .rs file with `tmg!` calls
    pub grammar: PathBuf,
    /// The file to write: a picture if it ends in .svg, or else an HTML page [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw only this rule or block; may be repeated
    #[arg(long, value_name = "BLOCK::RULE")]
    pub rule: Vec<String>,
}

#[derive(Args)]
pub struct Sample {
    #[command(flatten)]
    pub start: Start,
    /// How many different inputs to make
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same inputs
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
}

#[derive(Args)]
#[command(group = ArgGroup::new("work").required(true).multiple(true))]
pub struct Convert {
    #[command(flatten)]
    pub start: Start,
    /// The form of the result
    #[arg(long, value_enum, group = "work")]
    pub to: Option<Form>,
    /// Keep the strings that this block of the same file accepts too
    #[arg(long, value_name = "BLOCK", group = "work", conflicts_with = "union")]
    pub intersect: Option<String>,
    /// Add the strings that this block of the same file accepts
    #[arg(long, value_name = "BLOCK", group = "work")]
    pub union: Option<String>,
    /// Accept all the other strings, after any intersection or union
    #[arg(long, group = "work")]
    pub complement: bool,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Import {
    /// Rules in the ABNF of RFC 5234 and RFC 7405, with or without the RFC's page breaks
    #[arg(value_name = "FILE.abnf")]
    pub file: PathBuf,
    /// The name of the block [default: that of the file]
    #[arg(long)]
    pub name: Option<String>,
    /// Let numeric values be bytes, and not characters
    #[arg(long)]
    pub bytes: bool,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Form {
    /// A schema of rules `A = B C / D`
    Ts,
    /// A schema of rules `A = if B then C else D`
    Gts,
    /// A gTS that has recognition failures only
    Reduced,
    /// A schema with rules of both kinds
    Schema,
    /// A context-free grammar
    Bnf,
    /// A pushdown automaton
    Pushdown,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TreeFormat {
    /// Indented, a node a line
    Tree,
    /// One line, as a `Tree` displays
    Sexp,
    /// One line of nested {rule, start, end, children}
    Json,
    /// Only errors
    None,
}
