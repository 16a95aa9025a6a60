//! The forms that `--emit` prints.

use crate::listing::{self, Listing};
use crate::stages::{Build, Origin, Unit};
use bcpl_cli::Error;
use clap::ValueEnum;
use std::path::Path;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Form {
    /// OCODE text, which bcplc and ocode2bcode read back
    Ocode,
    /// Each source line with its OCODE and BCODE, addresses and bit fields
    Bcode,
    /// One self-contained page with the same in linked columns
    Html,
}

pub fn text(form: Form, build: &mut Build, path: &Path) -> Result<String, Error> {
    let unit = build.unit(path)?;
    match form {
        Form::Ocode => Ok(ocode::write(unit.program())),
        Form::Bcode => Ok(listing::text(&list(build, &unit)?)),
        Form::Html => Ok(listing::html(&list(build, &unit)?)),
    }
}

fn list<'a>(build: &Build, unit: &'a Unit) -> Result<Listing<'a>, Error> {
    let mut options = build.args.translation();
    options.spans = true;
    let translation = build.translate(unit, options)?;
    let compilation = match &unit.origin {
        Origin::Source(_, compilation) => Some(compilation),
        Origin::Ocode(_) => None,
    };
    Ok(Listing::new(&unit.name, compilation, unit.program(), &translation))
}
