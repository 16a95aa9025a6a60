//! Compiles one section of the library. The build script includes this file too, so a section is
//! the same whether it was compiled beforehand or on demand.

use crate::{header::libhdr, variant::Variant};
use bcode::Object;
use bcpl_front::{Dialect, Header, LoadError, Loader, MessageFormat, Request, SourceFile};
use bcpl_word::{Numbering, OWN_HEADER, OWN_STREAMS, WordSize};
use ocode::Op;
use std::collections::HashSet;

/// Gives the library its headers as ordinary files, in which an EXTERNAL that it defines is an
/// entry and is not hidden.
struct OwnHeaders;

impl Loader for OwnHeaders {
    fn load(&mut self, request: &Request<'_>) -> Result<Header, LoadError> {
        let file = match request.name {
            "host" => Some(SourceFile {
                name: "host".into(),
                bytes: include_bytes!("headers/host.h").into(),
            }),
            "libhdr" => Some(libhdr(request.numbering, |_| true)),
            _ => None,
        };
        file.map(Header::File).ok_or(LoadError::NotFound { searched: Vec::new() })
    }
}

/// The section's object, or what the compiler had to say: even a warning is a failure here.
pub(crate) fn compile(
    source: SourceFile,
    word_size: WordSize,
    numbering: Numbering,
    variant: &Variant,
) -> Result<Object, String> {
    let tags = [
        ("CLASSIC", numbering == Numbering::Classic),
        ("FLOATS", word_size.has_floats()),
        ("OWN_STREAMS", variant.own_streams),
    ];
    let mut options = bcpl_front::Options::default();
    options.word_size = word_size;
    options.dialect = Some(Dialect::Modern);
    options.numbering = Some(numbering);
    options.tags = tags.iter().filter(|(_, is_set)| *is_set).map(|&(tag, _)| tag.into()).collect();

    let name = source.name.clone();
    let compilation = bcpl_front::compile(source, &mut OwnHeaders, &options);
    let messages = compilation.render(MessageFormat::Short, false);
    let mut program = compilation.program.filter(|_| messages.is_empty()).ok_or(messages)?;
    for section in &mut program.sections {
        forget_declarations(&mut section.ops);
        variant.renumber(&mut section.ops);
    }
    ocode2bcode::translate(&program, &ocode2bcode::Options::default())
        .map(|translation| translation.object)
        .map_err(|error| format!("{name}: {error}"))
}

/// Removes what the compiler tells the linker of a program's own header, as it takes ours to be,
/// and what it tells the debugger of constants and floats.
fn forget_declarations(ops: &mut Vec<Op>) {
    let mut unnamed = HashSet::new();
    for op in &*ops {
        match op {
            Op::Lg(number) | Op::Sg(number) | Op::Llg(number) => _ = unnamed.insert(*number),
            Op::Global(globals) => unnamed.extend(globals.iter().map(|(number, _)| *number)),
            _ => {}
        }
    }
    ops.retain(|op| match op {
        Op::GlobalName { number, .. } => unnamed.remove(number),
        Op::Needs(name) => ![OWN_HEADER, OWN_STREAMS].contains(&&**name),
        _ => op.note().is_none(),
    });
}
