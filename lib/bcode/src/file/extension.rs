//! What our own records hold.
//!
//! The words of all the records of one kind, joined, are a sequence of items. An item is its
//! fields in order, and a field is a number, a text or a counted list. Each layout is stated once,
//! for reading and writing alike, and is frozen: something new needs a new kind of record.

use super::{
    ReadError,
    words::{WordReader, WordWriter, narrow, text},
};
use crate::{
    Address, Extent, GlobalInit, GlobalUse, Line, Local, Procedure, Section, Symbol, VectorUse,
};
use bcpl_word::Numbering;

pub trait Field: Sized {
    fn write(&self, out: &mut WordWriter);
    fn read(words: &mut WordReader) -> Result<Self, ReadError>;
}

macro_rules! layouts {
    ($($item:ident { $($field:tt),* })*) => {$(
        impl Field for $item {
            fn write(&self, out: &mut WordWriter) {
                $(self.$field.write(out);)*
            }

            fn read(words: &mut WordReader) -> Result<Self, ReadError> {
                Ok($item { $($field: Field::read(words)?),* })
            }
        }
    )*};
}

layouts! {
    Extent { start, end }
    Section { name, extent, from_library, needs }
    GlobalInit { number, address }
    Procedure { extent, frame, vectors, labels }
    VectorUse { at, words }
    Line { address, file, line }
    Symbol { name, address }
    Local { name, cell, scope }
}

impl Field for u64 {
    fn write(&self, out: &mut WordWriter) {
        out.number(*self);
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        words.number()
    }
}

impl Field for u32 {
    fn write(&self, out: &mut WordWriter) {
        out.number((*self).into());
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        narrow(words.number()?)
    }
}

impl Field for bool {
    fn write(&self, out: &mut WordWriter) {
        out.number((*self).into());
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        Ok(words.number()? != 0)
    }
}

impl Field for Address {
    fn write(&self, out: &mut WordWriter) {
        self.0.write(out);
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        u32::read(words).map(Address)
    }
}

impl Field for String {
    fn write(&self, out: &mut WordWriter) {
        out.number(self.len() as u64);
        out.characters(self.as_bytes());
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        let length = narrow(words.number()?)?;
        text(words.characters(length)?)
    }
}

impl<T: Field> Field for Vec<T> {
    fn write(&self, out: &mut WordWriter) {
        out.number(self.len() as u64);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        let mut items = Vec::new();
        for _ in 0..words.number()? {
            items.push(T::read(words)?);
        }
        Ok(items)
    }
}

impl<A: Field, B: Field> Field for (A, B) {
    fn write(&self, out: &mut WordWriter) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        Ok((A::read(words)?, B::read(words)?))
    }
}

impl Field for Numbering {
    fn write(&self, out: &mut WordWriter) {
        out.number(match self {
            Numbering::Cintcode => 1,
            Numbering::Classic => 2,
        });
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        match words.number()? {
            1 => Ok(Numbering::Cintcode),
            2 => Ok(Numbering::Classic),
            _ => Err(ReadError::Malformed("its numbering of the globals is unknown")),
        }
    }
}

const READ: u64 = 1;
const CALLED: u64 = 2;
const ASSIGNED: u64 = 4;
const ADDRESS_TAKEN: u64 = 8;

impl Field for GlobalUse {
    fn write(&self, out: &mut WordWriter) {
        let flag = |set: bool, bit: u64| if set { bit } else { 0 };
        self.number.write(out);
        out.number(
            flag(self.read, READ)
                | flag(self.called, CALLED)
                | flag(self.assigned, ASSIGNED)
                | flag(self.address_taken, ADDRESS_TAKEN),
        );
    }

    fn read(words: &mut WordReader) -> Result<Self, ReadError> {
        let (number, flags): (u32, u64) = Field::read(words)?;
        Ok(GlobalUse {
            number,
            read: flags & READ != 0,
            called: flags & CALLED != 0,
            assigned: flags & ASSIGNED != 0,
            address_taken: flags & ADDRESS_TAKEN != 0,
        })
    }
}
