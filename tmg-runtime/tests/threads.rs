//! Parallel parsing where the system refuses threads. A process starts rayon's global pool only
//! once, so each case runs in a process of its own.

#![cfg(all(feature = "rayon", target_os = "linux", target_pointer_width = "64"))]

use std::env;
use std::process::Command;

tmg::tmg! {
    floyd sums {
        token n = ['0'..='9']+;
        pub e = e "+" n | n;
    }

    terms polish {
        arity 0 = "x";
        arity 2 = "+";
    }
}

fn parse_in_parallel() {
    let sum = "1+".repeat(100_000) + "1";
    let term = "+x".repeat(100_000) + "x";
    // The second time, the answer about the pool may come from memory.
    for _ in 0..2 {
        sums::e::par_recognize(&sum).unwrap();
        assert!(sums::e::par_tree(&sum).unwrap() == sums::e::tree(&sum).unwrap());
        assert_eq!(sums::e::par_recognize(&sum[..200_000]).unwrap_err().offset(), 200_000);
        polish::term::par_recognize(&term).unwrap();
    }
}

/// Runs the `body` of the test `name` in a new process, after the shell commands in `setup`.
fn in_new_process(name: &str, setup: &str, body: fn()) {
    if env::var_os("TMG_IS_CHILD").is_some() {
        return body();
    }
    let output = Command::new("sh")
        .args(["-c", &format!("{setup}; exec \"$0\" --exact {name} --test-threads 1")])
        .arg(env::current_exe().unwrap())
        .env("TMG_IS_CHILD", "1")
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && printed.contains("1 passed"), "{output:?}");
}

#[test]
fn no_thread_starts() {
    // No stack of this size fits in the address space.
    in_new_process("no_thread_starts", "export RUST_MIN_STACK=1152921504606846976", || {
        assert!(std::thread::Builder::new().spawn(|| ()).is_err());
        parse_in_parallel();
        // The program can still start the pool once threads are to be had.
        rayon::ThreadPoolBuilder::new().stack_size(1 << 20).build_global().unwrap();
    });
}

#[test]
fn only_some_threads_start() {
    let setup = "ulimit -v 4000000; export RUST_MIN_STACK=1073741824 RAYON_NUM_THREADS=8";
    in_new_process("only_some_threads_start", setup, || {
        parse_in_parallel();
        assert!(std::panic::catch_unwind(rayon::current_num_threads).is_err());
    });
}

#[test]
fn the_program_has_failed_to_start_the_pool() {
    in_new_process("the_program_has_failed_to_start_the_pool", "true", || {
        assert!(rayon::ThreadPoolBuilder::new().stack_size(1 << 60).build_global().is_err());
        parse_in_parallel();
    });
}
