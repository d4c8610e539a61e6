//! What `-o` may write over, and how it does so.

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::Command;
use std::time::SystemTime;

use crate::{Folder, SUMS, finish};

const MAIN: &str = "import \"lib.tmg\"; schema main { pub S = 'a'; }";
const RUST: &str = "tmg! { import \"g.tmg\"; } tmg! { grammar last { pub s = 'z'; } }";
const FILES: [(&str, &str); 5] = [
    ("g.tmg", MAIN),
    ("lib.tmg", "import \"deep.tmg\"; grammar lib { pub s = 'b'; }"),
    ("deep.tmg", "grammar deep { pub s = 'c'; }"),
    ("g.rs", RUST),
    ("g.abnf", "s = \"a\""),
];

/// Has [`FILES`], and a symbolic and a hard link to each.
fn linked_folder() -> Folder {
    let folder = FILES.iter().fold(Folder::new(""), |folder, (name, text)| folder.with(name, text));
    for (name, _) in FILES {
        symlink(name, folder.path(&format!("soft-{name}"))).unwrap();
        fs::hard_link(folder.path(name), folder.path(&format!("hard-{name}"))).unwrap();
    }
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    for (name, text) in FILES {
        assert_eq!(folder.read(name), text);
        assert_eq!(folder.read(&format!("hard-{name}")), text);
    }
}

#[test]
fn no_command_overwrites_a_file_that_it_read() {
    let folder = linked_folder();
    let mut cases = vec![("import g.abnf".to_string(), "g.abnf")];
    for command in ["generate", "diagram", "convert --rule main --to gts"] {
        cases.extend(
            ["g.tmg", "lib.tmg", "deep.tmg"].map(|file| (format!("{command} g.tmg"), file)),
        );
        cases.extend(["g.rs", "g.tmg", "deep.tmg"].map(|file| (format!("{command} g.rs"), file)));
    }
    for (command, file) in cases {
        folder.run(&format!("{command} -o other"), "").yes();
        for prefix in ["", "./", "soft-", "hard-"] {
            folder.run(&format!("{command} -o {prefix}{file}"), "").says(2, "give another file");
        }
    }
    assert_untouched(&folder);
}

#[test]
fn nor_one_that_a_stream_is_redirected_from_or_to() {
    let folder = linked_folder();
    for (command, file) in [
        ("generate - -o g.tmg", "g.tmg"),
        ("generate - -o lib.tmg", "g.tmg"),
        ("diagram /dev/stdin -o deep.tmg", "deep.tmg"),
        ("import - -o hard-g.abnf", "g.abnf"),
    ] {
        let stdin = File::open(folder.path(file)).unwrap();
        finish(folder.command(command).stdin(stdin), b"").says(2, "give another file");
    }
    for (command, file) in [
        ("generate g.tmg", "g.tmg"),
        ("generate g.tmg -o /dev/stdout", "deep.tmg"),
        ("check g.tmg --explain", "lib.tmg"),
        ("parse deep.tmg g.abnf --trace", "g.abnf"),
    ] {
        let stdout = File::options().write(true).open(folder.path(file)).unwrap();
        finish(folder.command(command).stdout(stdout), b"").says(2, "is also the output");
    }
    assert_untouched(&folder);
}

#[test]
fn a_file_is_replaced_in_one_step_and_keeps_its_permissions() {
    let folder = Folder::new(SUMS).with("g.rs", "old");
    fs::set_permissions(folder.path("g.rs"), Permissions::from_mode(0o640)).unwrap();
    let mut reader = File::open(folder.path("g.rs")).unwrap();
    folder.run("generate g.tmg -o g.rs", "").yes();

    // Whoever had the file open still sees all of the old text.
    let mut seen = String::new();
    reader.read_to_string(&mut seen).unwrap();
    assert_eq!(seen, "old");
    assert_eq!(folder.read("g.rs"), folder.run("generate g.tmg", "").yes());
    assert_eq!(fs::metadata(folder.path("g.rs")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);

    File::open(folder.path("g.rs")).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    folder.run("generate g.tmg -o g.rs", "").yes();
    let modified = fs::metadata(folder.path("g.rs")).unwrap().modified().unwrap();
    assert_eq!(modified, SystemTime::UNIX_EPOCH);
}

#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let folder = Folder::new(SUMS).with("g.rs", "old");
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" generate g.tmg -o g.rs";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_tmg")]).current_dir(folder.path(""));
    assert_eq!(shell.output().unwrap().status.code(), Some(2));
    assert_eq!(folder.read("g.rs"), "old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn a_link_is_followed_and_stays() {
    let folder = Folder::new(SUMS);
    fs::create_dir(folder.path("inner")).unwrap();
    symlink("inner/link", folder.path("link")).unwrap();
    symlink("real", folder.path("inner/link")).unwrap();
    // The first run finds that the link leads to nothing yet.
    for command in ["generate g.tmg", "diagram g.tmg"] {
        folder.run(&format!("{command} -o link"), "").yes();
        assert_eq!(folder.read("inner/real"), folder.run(command, "").yes());
        assert!(folder.path("link").is_symlink() && folder.path("inner/link").is_symlink());
    }
    symlink("loop", folder.path("loop")).unwrap();
    folder.run("generate g.tmg -o loop", "").says(2, "cannot write `loop`");
    folder.run("generate g.tmg -o inner", "").says(2, "it is a directory");
    folder.run("generate g.tmg -o none/g.rs", "").says(2, "no such file or directory");
}

#[test]
fn devices_pipes_and_descriptors_are_written_into() {
    let folder = Folder::new(SUMS);
    let code = folder.run("generate g.tmg", "").yes();
    assert_eq!(folder.run("generate g.tmg -o /dev/stdout", "").yes(), code);

    assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    let mut writer = folder.command("generate g.tmg -o pipe").spawn().unwrap();
    assert_eq!(folder.read("pipe"), code);
    assert!(writer.wait().unwrap().success());
    assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
    assert_eq!(folder.run("generate g.tmg -o /dev/null", "").yes(), "");

    let mut log = File::options().create(true).append(true).open(folder.path("log")).unwrap();
    let mut command = folder.command("generate g.tmg -o /dev/stdout");
    finish(command.stdout(log.try_clone().unwrap()), b"").yes();
    log.write_all(b"more").unwrap();
    assert_eq!(folder.read("log"), code + "more");
}
