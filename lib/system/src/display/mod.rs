//! A window that shows a grid of pixels, and tells what the user does.
//!
//! Nothing is loaded or started until one is opened. Each kind of `Window` has the same five
//! methods, which `absent.rs` describes.

mod event;
pub use event::{Button, Event, Key};

cfg_select! {
    all(feature = "window", any(unix, windows)) => {
        mod desktop;
        pub use desktop::Window;
    }
    target_os = "wasi" => {
        pub use crate::platform::display::Window;
    }
    _ => {
        mod absent;
        pub use absent::Window;
    }
}
