//! What `bcode-dump` prints. It is public only for that command and the project's fuzzers.

pub mod json;
pub mod text;

use bcode::{Declaration, DeclarationKind, GlobalUse, Object, Record};

fn record_name(record: &Record) -> &'static str {
    record.kind().map_or("unknown", |kind| kind.name())
}

pub(crate) fn ways_used(used: &GlobalUse) -> Vec<&'static str> {
    let ways = [
        (used.read, "read"),
        (used.called, "called"),
        (used.assigned, "assigned"),
        (used.address_taken, "address taken"),
    ];
    ways.into_iter().filter_map(|(so, way)| so.then_some(way)).collect()
}

fn kind_name(declaration: &Declaration) -> &'static str {
    match declaration.kind {
        DeclarationKind::Manifest => "manifest",
        DeclarationKind::Global => "global",
        DeclarationKind::Static => "static",
        DeclarationKind::UnsetLocal => "unset local",
        _ => "local",
    }
}

/// A constant's value or a local's cell.
fn declared_value(object: &Object, declaration: &Declaration) -> i64 {
    match declaration.kind {
        DeclarationKind::Manifest => object.word_size.wrap(declaration.value as i64),
        _ => declaration.value as i64,
    }
}
