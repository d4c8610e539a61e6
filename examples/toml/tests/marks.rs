//! The program decodes a file before the grammar sees it, and both allow a byte-order mark.

use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn a_file_may_have_one_byte_order_mark() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("marks.toml");
    let statuses = [0, 1, 2].map(|marks| {
        fs::write(&path, "\u{FEFF}".repeat(marks) + "a = 1").unwrap();
        Command::new(env!("CARGO_BIN_EXE_toml-example")).arg(&path).output().unwrap().status.code()
    });
    assert_eq!(statuses, [Some(0), Some(0), Some(1)]);
}
