//! Sets `cfg(corpus)` when `TMG_CORPUS` is set, so that the tests that need it run only then.

fn main() {
    println!("cargo::rerun-if-env-changed=TMG_CORPUS");
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    if std::env::var_os("TMG_CORPUS").is_some_and(|path| !path.is_empty()) {
        println!("cargo::rustc-cfg=corpus");
    }
}
