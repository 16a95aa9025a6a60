//! Older dialects keep each procedure and label in a static cell, so that it can be assigned to.
//! Where nothing can change the cell, its users take the address directly.

use crate::code::{Cell, Kind, Place, Unit};

pub fn bypass_constant_cells(unit: &mut Unit) {
    let mut holds = unit.targets.table(None);
    let mut has_cells = false;
    for datum in &unit.data {
        if let [Cell::Address(label)] = datum.cells[..] {
            holds[datum.label] = Some(label);
            has_cells = true;
        }
    }
    if !has_cells {
        return;
    }
    for item in unit.items() {
        if let Kind::Store(Place::Label(cell)) = item.kind {
            holds[cell] = None;
        }
    }
    let taken = unit.taken_labels();
    for item in unit.procedures.iter_mut().flat_map(|procedure| &mut procedure.items) {
        if let Kind::Load(Place::Label(cell)) = item.kind
            && let Some(label) = holds[cell].filter(|_| !taken[cell])
        {
            item.kind = Kind::Address(Place::Label(label));
        }
    }
}
