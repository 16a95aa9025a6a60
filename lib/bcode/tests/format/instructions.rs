//! The report's example instructions, against words worked out by hand from its section 1.3.

use crate::w;
use bcode::{Base::*, Instruction, Opcode::*, Size::*};

#[test]
fn the_reports_examples_have_these_words() {
    #[rustfmt::skip]
    let cases = [
        ("L 29",      16, Single, Load,    false, Absolute, 29,    (0x001d, None)),
        ("LIP 7",     16, Single, Load,    true,  Frame,    7,     (0x0c07, None)),
        ("LG 55",     16, Single, Load,    false, Global,   55,    (0x0237, None)),
        ("S 2476",    16, Double, Store,   false, Absolute, 2476,  (0x9000, Some(0x09ac))),
        ("SP 9",      16, Single, Store,   false, Frame,    9,     (0x1409, None)),
        ("SIG 123",   16, Single, Store,   true,  Global,   123,   (0x1a7b, None)),
        ("SETS 27",   16, Single, Sets,    false, Absolute, 27,    (0x201b, None)),
        ("JUMP 5276", 16, Double, Jump,    false, Absolute, 5276,  (0xb000, Some(0x149c))),
        ("JF 9700",   16, Double, Jf,      false, Absolute, 9700,  (0xc000, Some(0x25e4))),
        ("JT 9700",   16, Double, Jt,      false, Absolute, 9700,  (0xd000, Some(0x25e4))),
        ("CALL 40",   16, Single, Call,    false, Absolute, 40,    (0x6028, None)),
        ("PLUS",      16, Single, Execute, false, Absolute, 10,    (0x700a, None)),
        ("MODST",     16, Single, Execute, false, Absolute, 37,    (0x7025, None)),
        ("X 38",      16, Single, Execute, false, Absolute, 38,    (0x7026, None)),
        ("JUMP C-3",  16, Single, Jump,    false, Program,  -3,    (0x37fd, None)),
        ("LI C+255",  16, Single, Load,    true,  Program,  255,   (0x0eff, None)),
        ("L -1000",   16, Double, Load,    false, Absolute, -1000, (0x81ff, Some(0xfc18))),
        ("LIP 7",     17, Single, Load,    true,  Frame,    7,     (0x0_1807, None)),
        ("S 2476",    24, Single, Store,   false, Absolute, 2476,  (0x10_09ac, None)),
        ("JF 9700",   32, Single, Jf,      false, Absolute, 9700,  (0x4000_25e4, None)),
        ("L -1",      36, Single, Load,    false, Absolute, -1,    (0x0_1fff_ffff, None)),
        ("CALL 40",   64, Single, Call,    false, Absolute, 40,    (0x6000_0000_0000_0028, None)),
        ("L -2",      64, Double, Load,    false, Absolute, -2,    (0x81ff_ffff_ffff_ffff, Some(!1))),
    ];
    for (text, bits, size, opcode, indirect, base, d, words) in cases {
        let instruction = Instruction { size, opcode, indirect, base, d };
        assert_eq!(instruction.encode(w(bits)), words, "{text} at {bits} bits");
        assert_eq!(Instruction::decode(w(bits), words.0, || words.1), Some(instruction));
        assert_eq!(instruction.to_string(), text);
    }
}
