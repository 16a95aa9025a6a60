//! The forms that `--emit` prints.

use crate::stages::Build;
use bcpl_cli::Error;
use clap::ValueEnum;
use std::path::Path;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Form {
    /// OCODE text, which bcplc and ocode2bcode read back
    Ocode,
}

pub fn text(form: Form, build: &mut Build, path: &Path) -> Result<String, Error> {
    let unit = build.unit(path)?;
    match form {
        Form::Ocode => Ok(ocode::write(unit.program())),
    }
}
