//! The dump as one JSON object, whose keys `docs/commands.md` lists.
//!
//! Each list is written an element at a time, so a large image needs no large tree in memory.

use super::{declared_value, kind_name, record_name, ways_used};
use bcode::{DebugInfo, Disassembler, Extent, Item, Object, Record, Reference, Relocation, Symbol};
use bcpl_cli::escape_json;
use serde_json::{Value, json};
use std::io::{Result, Write};

pub fn write(out: &mut dyn Write, object: &Object, records: &[Record]) -> Result<()> {
    let names = Disassembler::new(object);
    write!(out, "{{\n  \"words\": {}", object.code.len())?;
    field(out, "word_size", json!(object.word_size.bits()))?;
    field(out, "numbering", json!(object.numbering.map(|numbering| numbering.to_string())))?;
    list(out, "records", records, |record| {
        json!({
            "kind": record_name(record),
            "operator": record.operator,
            "offset": record.offset,
            "list_size": record.list_size,
            "words": record.words,
        })
    })?;
    linkage(out, object)?;
    layout(out, object, &names)?;
    debug_info(out, &object.debug)?;
    list(out, "declarations", &object.debug.declarations().collect::<Vec<_>>(), |each| {
        json!({
            "name": each.name,
            "kind": kind_name(each),
            "value": declared_value(object, each).to_string(),
            "float": each.is_float,
            "extent": extent(&each.scope),
        })
    })?;
    list(out, "code", names.all_items(), |each| item(object, &names, each))?;
    writeln!(out, "\n}}")
}

fn linkage(out: &mut dyn Write, object: &Object) -> Result<()> {
    list(out, "entries", &object.entries, symbol)?;
    list(out, "externals", &object.externals, symbol)?;
    list(out, "patches", &object.patches, |p| json!({"address": p.address.0, "value": p.value.0}))?;
    list(
        out,
        "global_inits",
        &object.global_inits,
        |init| json!({"number": init.number, "address": init.address.0}),
    )?;
    list(
        out,
        "global_uses",
        &object.global_uses,
        |used| json!({"number": used.number, "uses": ways_used(used)}),
    )
}

fn layout(out: &mut dyn Write, object: &Object, names: &Disassembler) -> Result<()> {
    list(out, "sections", &object.sections, |section| {
        json!({
            "name": section.name,
            "extent": extent(&section.extent),
            "library": section.from_library,
            "needs": section.needs,
        })
    })?;
    list(out, "procedures", &object.procedures, |procedure| {
        let vectors =
            procedure.vectors.iter().map(|v| json!({"address": v.at.0, "words": v.words}));
        json!({
            "name": names.name(Reference::Address(procedure.extent.start)),
            "extent": extent(&procedure.extent),
            "frame": procedure.frame,
            "vectors": Vec::from_iter(vectors),
            "labels": Vec::from_iter(procedure.labels.iter().map(|label| label.0)),
        })
    })?;
    list(out, "data", &object.data, extent)
}

fn debug_info(out: &mut dyn Write, debug: &DebugInfo) -> Result<()> {
    list(out, "files", &debug.files, |name| json!(name))?;
    list(
        out,
        "lines",
        &debug.lines,
        |line| json!({"address": line.address.0, "file": line.file, "line": line.line}),
    )?;
    list(
        out,
        "locals",
        &debug.variables().collect::<Vec<_>>(),
        |local| json!({"name": local.name, "cell": local.cell, "extent": extent(&local.scope)}),
    )?;
    list(out, "statics", &debug.statics, symbol)?;
    list(out, "globals", &debug.globals, |(number, name)| json!({"number": number, "name": name}))
}

fn symbol(symbol: &Symbol) -> Value {
    json!({"name": symbol.name, "address": symbol.address.0})
}

fn extent(extent: &Extent) -> Value {
    json!([extent.start.0, extent.end.0])
}

fn item(object: &Object, names: &Disassembler, item: Item) -> Value {
    let words = &object.code[item.extent.start.0 as usize..item.extent.end.0 as usize];
    let relocations = words.iter().map(|word| match word.relocation {
        Relocation::Absolute => "absolute",
        Relocation::Relocatable => "relocatable",
        Relocation::External => "external",
    });
    json!({
        "address": item.extent.start.0,
        // Many readers of JSON would round a 64-bit number.
        "hex": Vec::from_iter(words.iter().map(|word| format!("{:x}", word.value))),
        "relocations": Vec::from_iter(relocations),
        "text": item.content.to_string(),
        "refers_to": item.reference.and_then(|reference| names.name(reference)),
    })
}

fn field(out: &mut dyn Write, key: &str, value: Value) -> Result<()> {
    write!(out, ",\n  \"{key}\": {value}")
}

fn list<T>(
    out: &mut dyn Write,
    key: &str,
    elements: impl IntoIterator<Item = T>,
    element: impl Fn(T) -> Value,
) -> Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    let mut separator = "";
    for each in elements {
        write!(out, "{separator}\n    {}", escape_json(&element(each).to_string()))?;
        separator = ",";
    }
    write!(out, "{}]", if separator.is_empty() { "" } else { "\n  " })
}
