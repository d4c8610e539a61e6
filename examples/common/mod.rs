//! The command line that all the examples share.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

/// Calls `parse` with the name and bytes of each file among the arguments, or of the `sample` if
/// there is none, and prints its result or its report.
///
/// The exit status is 0 if all are valid, 1 if one is not, and 2 if one cannot be read.
pub fn run(
    sample: (&str, &[u8]),
    parse: impl Fn(&str, &[u8]) -> Result<String, String>,
) -> ExitCode {
    let show = |name: &str, bytes: &[u8]| match parse(name, bytes) {
        Ok(result) => {
            // A reader such as `head` may have gone; the exit status still counts.
            let _ = writeln!(io::stdout(), "{name}: {result}");
            0
        }
        Err(report) => {
            eprintln!("{report}\n");
            1
        }
    };
    let paths = env::args_os().skip(1).map(PathBuf::from);
    let statuses = paths.map(|path| {
        let name = path.to_string_lossy().replace(char::is_control, "\u{FFFD}");
        fs::read(path).map_or_else(
            |error| {
                eprintln!("error: cannot read {name}: {error}");
                2
            },
            |bytes| show(&name, &bytes),
        )
    });
    statuses.max().unwrap_or_else(|| show(sample.0, sample.1)).into()
}
