//! The mouse under X11.
//!
//! minifb keeps only the latest state of the buttons, which would lose a quick click. So a second
//! connection lays an invisible window over minifb's, and takes every event of the mouse from that.
//! It also hears when the picture has been uncovered, which minifb does not.

use crate::display::{Button, Event};
use std::{mem, ptr};
use x11_dl::xlib::{self, Xlib};

pub(super) struct Mouse {
    library: Xlib,
    /// Open until this is dropped.
    connection: *mut xlib::Display,
}

impl Mouse {
    pub(super) fn new(window: &minifb::Window) -> Result<Mouse, String> {
        let library = Xlib::open().map_err(|error| error.to_string())?;
        let (width, height) = window.get_size();
        let parent = window.get_window_handle().addr() as xlib::Window;
        // This waits for an answer, so the server knows of the window before we name it.
        window.get_position();
        // SAFETY: the connection is checked before it is used, and `parent` is a live window. The
        // attributes are plain numbers, of which the mask says which is to be read.
        unsafe {
            let connection = (library.XOpenDisplay)(ptr::null());
            if connection.is_null() {
                return Err("the display takes no more connections".into());
            }
            let mut attributes = xlib::XSetWindowAttributes {
                event_mask: xlib::ButtonPressMask
                    | xlib::ButtonReleaseMask
                    | xlib::PointerMotionMask,
                ..mem::zeroed()
            };
            let cover = (library.XCreateWindow)(
                connection,
                parent,
                0,
                0,
                width as u32,
                height as u32,
                0,
                xlib::CopyFromParent,
                xlib::InputOnly as u32,
                ptr::null_mut(),
                xlib::CWEventMask,
                &mut attributes,
            );
            (library.XMapWindow)(connection, cover);
            (library.XSelectInput)(connection, parent, xlib::ExposureMask);
            (library.XSync)(connection, xlib::False);
            Ok(Mouse { library, connection })
        }
    }

    /// Also says whether the window must be painted again.
    pub(super) fn report(&mut self, _: &minifb::Window, report: &mut impl FnMut(Event)) -> bool {
        let mut is_uncovered = false;
        while let Some(event) = self.next_event() {
            match event.get_type() {
                xlib::Expose => is_uncovered = true,
                xlib::MotionNotify => {
                    let xlib::XMotionEvent { x, y, .. } = event.into();
                    report(Event::Pointer { x, y });
                }
                kind @ (xlib::ButtonPress | xlib::ButtonRelease) => {
                    let xlib::XButtonEvent { x, y, button, .. } = event.into();
                    let button = match button {
                        xlib::Button1 => Button::Left,
                        xlib::Button2 => Button::Middle,
                        xlib::Button3 => Button::Right,
                        _ => continue,
                    };
                    report(Event::Pointer { x, y });
                    report(Event::Button { button, is_down: kind == xlib::ButtonPress });
                }
                _ => {}
            }
        }
        is_uncovered
    }

    fn next_event(&mut self) -> Option<xlib::XEvent> {
        // SAFETY: the connection is open, and an event is plain numbers, which the call fills in.
        unsafe {
            ((self.library.XPending)(self.connection) > 0).then(|| {
                let mut event = mem::zeroed();
                (self.library.XNextEvent)(self.connection, &mut event);
                event
            })
        }
    }
}

impl Drop for Mouse {
    fn drop(&mut self) {
        // SAFETY: the connection is open, and is not used again. Its window goes with it.
        unsafe { (self.library.XCloseDisplay)(self.connection) };
    }
}
