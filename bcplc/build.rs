//! Finds the manual's page on the library, from which the language server takes its descriptions.
//!
//! It is reached by a symbolic link, so that it goes into the package. Where Git cannot make links,
//! as is usual on Windows, it writes a file that holds the link's target instead.

use std::{env, error::Error, fs, path::PathBuf};

const LINK: &str = "src/lsp/library.md";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let link = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join(LINK);
    let text = fs::read_to_string(&link)?;
    let page = if text.contains('\n') { link } else { link.with_file_name(text) };
    println!("cargo::rustc-env=LIBRARY_PAGE={}", page.display());
    Ok(())
}
