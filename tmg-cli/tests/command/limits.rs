//! Past each limit comes a refusal, with little memory and little time.

use std::process::{Command, Stdio};

use crate::{Folder, Run, finish};

fn confined(grammar: &str, arguments: &str, input: &str) -> Run {
    let folder = Folder::new(grammar).with("input", input);
    let script = format!("ulimit -v 450000; ulimit -t 60; exec \"$0\" {arguments}");
    let mut command = Command::new("sh");
    command
        .args(["-c", &script, env!("CARGO_BIN_EXE_tmg")])
        .current_dir(&folder.0)
        .env("MALLOC_ARENA_MAX", "1");
    finish(command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()), b"")
}

#[test]
fn limits_on_input() {
    let (many, memory) = ("a".repeat(8_000_000), "more memory than is available");
    for (grammar, input, cause) in [
        ("grammar g { pub e = 'a' e 'b' / 'x'; }", &*many, "deeper than the limit"),
        ("grammar g { pub s = a*; a = b; b = c; c = 'a'; }", &many, memory),
        (
            "bnf g { pub s = x y; x = x 'a' | (); y = y 'a' | y c | (); c = 'a'; }",
            &many[..100_000],
            memory,
        ),
        ("#[limits(work = 5)] bnf g { pub s = s s | 'a'; }", &many, "more work"),
    ] {
        confined(grammar, "parse g.tmg input", input).says(1, cause);
    }
}

#[test]
fn limits_on_grammars() {
    let nested =
        format!("grammar g {{ pub s = {}'a'{}; }}", "(".repeat(100_000), ")".repeat(100_000));
    for (grammar, cause) in [
        (&*nested, "nest"),
        ("grammar g { pub s = t<'a'>; t<x> = x / t<(x x)>; }", "template"),
        ("floyd g { pub s = ('a' | 'b')* 'a' ('a' | 'b'){24}; }", "too large"),
        (&format!("grammar g {{ pub s = \"{}\"; }}", "a".repeat(200_000)), "100000 expressions"),
    ] {
        confined(grammar, "generate g.tmg", "").says(2, cause);
    }
}
