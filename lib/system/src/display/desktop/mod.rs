//! A window on a desktop, by way of minifb.
//!
//! A `Pane` must be tended many times a second, or the desktop takes it for dead. It has a thread
//! for that, except on macOS, where only the first thread may have windows.

mod keys;
mod pane;

cfg_select! {
    target_os = "macos" => {
        mod same_thread;
        pub use same_thread::Window;
    }
    _ => {
        mod own_thread;
        pub use own_thread::Window;
    }
}

cfg_select! {
    any(windows, target_os = "macos") => {
        mod sampled_mouse;
        use sampled_mouse::Mouse;
    }
    _ => {
        mod x11_mouse;
        use x11_mouse::Mouse;
    }
}

/// How often a pane is tended.
const TURN: std::time::Duration = std::time::Duration::from_millis(8);
