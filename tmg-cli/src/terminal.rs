//! The standard streams. Results go to standard output, and all else to standard error. Colour
//! follows the terminal and `NO_COLOR`.

use std::io::{self, BufWriter, Stdout, Write};
use std::thread;
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use tmg_codegen::tools::{Finding, Grammars, printable};

use crate::Status;

pub const BAD: Style = AnsiColor::BrightRed.on_default().bold();
pub const DOUBT: Style = AnsiColor::Yellow.on_default().bold();
pub const TEXT: Style = AnsiColor::Green.on_default();
pub const NOTE: Style = AnsiColor::Cyan.on_default();
pub const NAME: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

/// What a command hands back: its results on standard output, and its exit status.
///
/// Any write may end the command, if the reader has closed the pipe. So a command records a status
/// as soon as it knows it, before it writes anything more.
pub struct Output {
    writer: BufWriter<Stdout>,
    is_styled: bool,
    status: Status,
}

impl Output {
    pub fn new() -> Self {
        let is_styled = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        Self { writer: BufWriter::new(io::stdout()), is_styled, status: Status::Success }
    }

    /// Makes the exit status at least as bad as `status`.
    pub fn record(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// The worst status that has been recorded.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The `styles` to use on standard output: these, or plain ones if it has no colour.
    pub fn styles<const N: usize>(&self, styles: [Style; N]) -> [Style; N] {
        if self.is_styled { styles } else { [Style::new(); N] }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Writes a line to standard error, without its colours if that is no terminal. A failure is
/// ignored, since there is nowhere left to report it.
pub fn say(text: &str) {
    _ = writeln!(anstream::stderr(), "{text}");
}

pub fn error(message: &str) {
    say(&format!("{BAD}error{BAD:#}: {}", printable(message)));
}

pub fn note(message: &str) {
    say(&format!("{NOTE}note{NOTE:#}: {message}"));
}

pub fn all_findings(grammars: &Grammars) {
    grammars.findings().iter().for_each(|each| finding(grammars, each));
}

/// Shows an error or a lint of a grammar, with its snippet.
pub fn finding(grammars: &Grammars, finding: &Finding) {
    say(&(grammars.render(finding, true) + "\n"));
}

/// `1 error`, or `2 errors`.
pub fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

/// A progress bar of `length` steps. It appears only after half a second, so that quick work does
/// not flicker, and only if standard error is a terminal.
pub fn progress(length: usize) -> ProgressBar {
    let bar = ProgressBar::with_draw_target(Some(length as u64), ProgressDrawTarget::hidden());
    let template =
        ProgressStyle::with_template("{spinner} {elapsed} [{bar:20}] {pos}/{len} {wide_msg}");
    bar.set_style(
        template.map_or_else(|_| ProgressStyle::default_bar(), |style| style.progress_chars("=> ")),
    );
    let delayed = bar.clone();
    // Without a thread there is just no bar.
    _ = thread::Builder::new().spawn(move || {
        thread::sleep(Duration::from_millis(500));
        if !delayed.is_finished() {
            delayed.set_draw_target(ProgressDrawTarget::stderr());
            delayed.enable_steady_tick(Duration::from_millis(100));
        }
    });
    bar
}
