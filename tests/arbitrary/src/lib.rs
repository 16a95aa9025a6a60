//! What must hold whatever the input. Each `check` takes any bytes, and panics at a fault.
//!
//! The fuzz targets search for such bytes, and this crate's tests try a fixed set. A stage may
//! refuse its input, but what it accepts it must pass on in a form that the next stage takes. So
//! each check carries on down the toolchain for as long as it can.

mod assemble;
pub mod engines;
pub mod object;
pub mod ocode;
pub mod source;

/// Checks that no text from the input could drive the terminal on which `text` is shown.
#[track_caller]
fn check_printable(text: &str) {
    let control = text.chars().find(|&c| c.is_control() && c != '\n');
    assert_eq!(control, None, "in\n{}", text.escape_debug());
}

#[track_caller]
fn check_json(text: &str) {
    if let Err(error) = serde_json::from_str::<serde_json::Value>(text) {
        panic!("{error}, in\n{text}");
    }
}
