//! The `tmg` command, run as a user runs it.

mod check;
mod context_free;
mod files;
#[cfg(target_os = "linux")]
mod limits;
mod outputs;
#[cfg(unix)]
mod overwriting;
mod parse;
mod schemata;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const SUMS: &str = r#"grammar sums {
    skip space = [' ' | '\r' | '\n']+;
    token number = ['0'..='9']+;
    /// A sum of numbers.
    pub sum = atom "+" sum / atom;
    atom = number / "(" sum ")";
}
"#;

const ARITH: &str = r#"floyd arith {
    token n = ['0'..='9']+;
    pub e = e "+" t | t;
    t = t "*" n | n;
}
"#;

/// A folder with `g.tmg` in it.
struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new(grammar: &str) -> Self {
        Self(tempfile::tempdir().unwrap()).with("g.tmg", grammar)
    }

    fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A `~` in an argument stands for a blank.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tmg"));
        command
            .args(arguments.split(' ').map(|argument| argument.replace('~', " ")))
            .current_dir(&self.0);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        finish(&mut self.command(arguments), input.as_ref())
    }
}

fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    // The command may have no use for it.
    _ = child.stdin.take().map(|mut stdin| stdin.write_all(input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

impl Run {
    /// Gives the output of a run that succeeded.
    #[track_caller]
    fn yes(self) -> String {
        assert_eq!(self.status, 0, "{self:#?}");
        self.out
    }

    #[track_caller]
    fn says(&self, status: i32, message: &str) {
        assert!(self.status == status && self.err.contains(message), "{self:#?}");
    }
}

#[test]
fn each_help_has_examples() {
    let folder = Folder::new(SUMS);
    let help = folder.run("--help", "").yes();
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    let commands: Vec<&str> = commands.filter(|command| *command != "help").collect();
    assert!(commands.len() >= 6 && help.contains("Examples:"), "{help}");
    for command in commands {
        assert!(
            folder
                .run(&format!("{command} --help"), "")
                .yes()
                .contains(&format!("Examples:\n  tmg {command} "))
        );
    }
}
