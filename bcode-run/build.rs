//! Tells the crate which of its fast paths this build can have.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(jit, tail_calls, fuzzing)");
    let is = |name: &str, values: &[&str]| env::var(name).is_ok_and(|v| values.contains(&&*v));

    let is_on = |system, processors| {
        is("CARGO_CFG_TARGET_OS", &[system]) && is("CARGO_CFG_TARGET_ARCH", processors)
    };
    if is("CARGO_FEATURE_JIT", &["1"])
        && (is_on("linux", &["x86_64", "aarch64"]) || is_on("windows", &["x86_64"]))
    {
        println!("cargo::rustc-cfg=jit");
    }

    // Rust promises no tail calls, but an optimising build for these processors makes them unless
    // the code is instrumented.
    if is("OPT_LEVEL", &["2", "3"])
        && is("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && env::var_os("CARGO_CFG_FUZZING").is_none()
        && env::var_os("CARGO_CFG_SANITIZE").is_none()
    {
        println!("cargo::rustc-cfg=tail_calls");
    }
}
