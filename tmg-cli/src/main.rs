//! The `tmg` command.
//!
//! `arguments` defines the command line, and `commands` has a file for each subcommand. They get
//! their grammars from `grammars`, and show results through `views`, `diagram` and `terminal`. All
//! knowledge of grammars lives in `tmg_codegen::tools`.

mod arguments;
mod commands;
mod diagram;
mod files;
mod grammars;
mod terminal;
mod views;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use terminal::Output;

/// The exit status, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// All is well.
    Success,
    /// An input is rejected, a file is stale, or there are too few samples.
    Rejected,
    /// The grammar or the call is faulty.
    Faulty,
}

/// What ends a command early.
pub enum Failure {
    /// The cause, which is still to be shown.
    Message(String),
    /// The cause has been shown already.
    Reported,
    /// Standard output could not be written.
    Output(io::Error),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<tmg_codegen::Error> for Failure {
    fn from(error: tmg_codegen::Error) -> Self {
        // The terminal puts its own, coloured `error: ` in front.
        Self::Message(error.to_string().trim_start_matches("error: ").into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    /// Shows the cause. A reader that has stopped listening, such as `head`, is no fault: the
    /// command then ends with the status that it had reached.
    fn report(self) -> Status {
        match self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Success;
            }
            Self::Output(error) => terminal::error(&format!("cannot write the output: {error}")),
            Self::Message(message) => terminal::error(&message),
            Self::Reported => {}
        }
        Status::Faulty
    }
}

fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    let status = tmg_codegen::tools::on_large_stack(|| {
        let mut out = Output::new();
        if let Err(failure) = run(&command, &mut out) {
            out.record(failure.report());
        }
        out.status()
    });
    ExitCode::from(status as u8)
}

fn run(command: &Command, out: &mut Output) -> Result<(), Failure> {
    match command {
        Command::Check(check) => commands::check::run(check, out),
        Command::Parse(parse) => commands::parse::run(parse, out),
        Command::Generate(generate) => commands::generate::run(generate, out),
        Command::Matrix(matrix) => commands::matrix::run(matrix, out),
        Command::Diagram(diagram) => commands::diagram::run(diagram, out),
        Command::Sample(sample) => commands::sample::run(sample, out),
        Command::Import(import) => commands::import::run(import, out),
        Command::Convert(convert) => commands::convert::run(convert, out),
    }?;
    Ok(out.flush()?)
}
