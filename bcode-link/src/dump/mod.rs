//! What `bcode-dump` prints. It is public only for that command and the project's fuzzers.

pub mod json;
pub mod text;

use bcode::{GlobalUse, Record};

fn record_name(record: &Record) -> &'static str {
    record.kind().map_or("unknown", |kind| kind.name())
}

fn ways_used(used: &GlobalUse) -> Vec<&'static str> {
    let ways = [
        (used.read, "read"),
        (used.called, "called"),
        (used.assigned, "assigned"),
        (used.address_taken, "address taken"),
    ];
    ways.into_iter().filter_map(|(so, way)| so.then_some(way)).collect()
}
