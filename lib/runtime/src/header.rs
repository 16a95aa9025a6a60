//! The headers that are built into the tools.

use bcpl_front::SourceFile;
use bcpl_word::Numbering;

const CINTCODE: &str =
    concat!(include_str!("headers/cintcode.h"), include_str!("headers/constants.h"));
const CLASSIC: &str =
    concat!(include_str!("headers/classic.h"), include_str!("headers/constants.h"));

/// The built-in header that `GET "name"` means, if any: `libhdr`, in any case and with or without
/// `.h`.
pub fn header(name: &str, numbering: Numbering) -> Option<SourceFile> {
    let text = match numbering {
        Numbering::Cintcode => CINTCODE,
        Numbering::Classic => CLASSIC,
    };
    let is_libhdr = ["libhdr", "libhdr.h"].iter().any(|known| name.eq_ignore_ascii_case(known));
    is_libhdr.then(|| SourceFile { name: "libhdr".into(), bytes: text.as_bytes().into() })
}
