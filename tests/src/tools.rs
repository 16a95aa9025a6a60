//! Building the tools under test.
//!
//! Cargo does not build one package's binaries for another's tests, so the tests ask it to. After
//! `cargo test` at the root this finds nearly everything built already. `BCPL_TEST_TOOLS` names a
//! folder of tools to test instead, such as scripts that run another system's under an emulator.

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

pub const TOOLS: [&str; 5] = ["bcplc", "ocode2bcode", "bcode-link", "bcode-dump", "bcode-run"];

/// The values of `--engine` in this build.
pub const ENGINES: &[&str] = if cfg!(feature = "jit") {
    &["step", "interp", "auto", "jit"]
} else {
    &["step", "interp", "auto"]
};

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are inside the repository")
}

/// The folder that holds the tools, up to date and in the same profile as the running test.
pub fn tool_folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(build);
    &FOLDER
}

fn build() -> PathBuf {
    // A shell's background job ignores Ctrl-C, and the tools would inherit that.
    // SAFETY: this installs no handler.
    unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };

    if let Some(folder) = env::var_os("BCPL_TEST_TOOLS") {
        return folder.into();
    }

    // The test is TARGET/PROFILE/deps/NAME.
    let test = env::current_exe().expect("the test knows its own path");
    let folder = test.ancestors().nth(2).expect("the test is in a profile's folder");
    let target = folder.parent().expect("a profile's folder is in the target folder");
    let profile = folder.file_name().filter(|&name| name != "debug").unwrap_or("dev".as_ref());

    let mut cargo = Command::new(env!("CARGO"));
    // Asking for a test brings in the dev-dependencies, as `cargo test` does. Without them, many
    // crates would be built a second time with other settings.
    cargo.current_dir(repository()).args(["build", "--workspace", "--bins", "--test", "frozen"]);
    cargo.arg("--target-dir").arg(target).arg("--profile").arg(profile);
    if !cfg!(feature = "jit") {
        cargo.arg("--no-default-features");
    }
    let built = cargo.output().expect("cargo starts");
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    folder.to_owned()
}
