//! Tests of what a BCPL program cannot easily check for itself. The rest are in `tests/library`.

use super::*;
use HostCall::{
    Argument, Clock, Close, Delete, Fail, FreeVec, GetVec, Length, Open, ReadByte, Rename, Seek,
    Tell, WriteByte,
};
use std::collections::BTreeMap;
use std::fs;

const MEMORY_WORDS: u64 = 60_000;
const HEAP: Range<u64> = 1000..MEMORY_WORDS;
const READ: i64 = Mode::Read as i64;
const WRITE: i64 = Mode::Write as i64;

/// A host and its memory, with room below the heap for strings.
struct Machine {
    host: Host,
    memory: Memory,
    next_string: i64,
}

impl Machine {
    fn new(bits: u32, allow_files: bool) -> Machine {
        let word_size = WordSize::new(bits).unwrap();
        let host = Host::new(HostSettings {
            arguments_are_input: false,
            word_size,
            heap: HEAP,
            program: "test".into(),
            arguments: vec!["x".repeat(256).into()],
            allow_files,
            console: Console::Captured { input: b"ab".to_vec() },
        });
        Machine { host, memory: Memory::new(word_size, MEMORY_WORDS).unwrap(), next_string: 10 }
    }

    fn try_call(&mut self, call: HostCall, arguments: &[i64]) -> Result<i64, Stop> {
        let result = self.host.call(call, arguments, &mut self.memory)?;
        Ok(self.memory.word_size().wrap(result))
    }

    fn call(&mut self, call: HostCall, arguments: &[i64]) -> i64 {
        self.try_call(call, arguments).unwrap()
    }

    fn fault(&mut self, call: HostCall, arguments: &[i64]) -> String {
        message(self.try_call(call, arguments).map(drop))
    }

    fn string(&mut self, text: impl AsRef<std::ffi::OsStr>) -> i64 {
        let address = self.next_string;
        self.next_string += 128;
        heap::write_string(&mut self.memory, address, text.as_ref().as_encoded_bytes()).unwrap();
        address
    }
}

fn message(outcome: Result<(), Stop>) -> String {
    match outcome {
        Err(Stop::Fault(cause)) => cause.to_string(),
        other => panic!("expected a fault, got {other:?}"),
    }
}

/// A fixed sequence of numbers below a bound.
fn random_numbers() -> impl FnMut(u64) -> u64 {
    let mut state = 1u64;
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % bound
    }
}

#[test]
fn vectors_never_overlap_and_all_their_room_comes_back() {
    for bits in [16, 24, 32, 64] {
        let mut machine = Machine::new(bits, false);
        let w = machine.memory.word_size();
        let mut random = random_numbers();
        let mut ends = BTreeMap::new();
        for _ in 0..20_000 {
            let upper_bound = if random(20) == 0 { random(3000) } else { random(40) };
            let start = w.unsigned(machine.call(GetVec, &[upper_bound as i64]));
            if start != 0 {
                let end = start + upper_bound + 1;
                assert!(HEAP.start <= start && end <= HEAP.end);
                assert!(ends.range(..end).next_back().is_none_or(|(_, &other)| other <= start));
                ends.insert(start, end);
            }
            if let Some((&victim, _)) = ends.range(random(2 * MEMORY_WORDS)..).next() {
                machine.call(FreeVec, &[w.wrap(victim as i64)]);
                ends.remove(&victim);
            }
        }
        for start in ends.into_keys() {
            machine.call(FreeVec, &[w.wrap(start as i64)]);
        }
        let whole_heap = (HEAP.end - HEAP.start) as i64 - 3;
        assert_eq!(machine.call(GetVec, &[w.wrap(whole_heap + 1)]), 0);
        assert_eq!(machine.call(GetVec, &[w.wrap(whole_heap)]), HEAP.start as i64 + 1);
    }
}

#[test]
fn a_store_just_outside_a_vector_is_found_when_it_is_freed() {
    for (offset, value) in [(-1, 0), (-1, 11), (-1, 13), (-1, -1), (10, 0), (10, -1)] {
        let mut machine = Machine::new(16, false);
        let vector = machine.call(GetVec, &[9]);
        machine.memory.write(vector + offset, value).unwrap();
        assert!(machine.fault(FreeVec, &[vector]).starts_with("damaged heap"));
    }
}

#[test]
fn only_a_vector_in_use_can_be_freed() {
    let mut machine = Machine::new(32, false);
    let vector = machine.call(GetVec, &[9]);
    machine.call(FreeVec, &[0]);
    for wrong in [vector + 1, vector - 1, 5, -1, MEMORY_WORDS as i64 + 1] {
        assert!(machine.fault(FreeVec, &[wrong]).contains("did not come from getvec"));
    }
    machine.call(FreeVec, &[vector]);
    assert!(machine.fault(FreeVec, &[vector]).contains("already free"));
}

#[test]
fn flush_reaches_files_that_were_never_closed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let mut machine = Machine::new(32, true);
    let name = machine.string(&path);
    let file = machine.call(Open, &[name, WRITE, 0]);
    let bytes: Vec<u8> = (0..3 * limits::BUFFER_BYTES + 5).map(|i| (i % 251) as u8).collect();
    let mut slow_writes = 0;
    for &byte in &bytes {
        if !machine.host.streams.try_write_byte(file, byte) {
            machine.call(WriteByte, &[file, byte.into()]);
            slow_writes += 1;
        }
    }
    machine.host.flush().unwrap();
    assert_eq!(fs::read(&path).unwrap(), bytes);
    assert_eq!(slow_writes, 4, "one to start, and one for each full buffer");
}

#[test]
fn a_stream_acts_as_an_array_of_bytes_wherever_it_is_moved() {
    const SECOND: i64 = 5;
    let folder = tempfile::tempdir().unwrap();
    let mut random = random_numbers();
    for mode in [Mode::Read, Mode::Write, Mode::Update, Mode::Append] {
        let path = folder.path().join("file");
        let mut model: Vec<u8> = (0..200_000).map(|_| random(256) as u8).collect();
        fs::write(&path, &model).unwrap();
        if mode == Mode::Write {
            model.clear();
        }
        let mut machine = Machine::new(32, true);
        let name = machine.string(&path);
        let file = machine.call(Open, &[name, mode as i64, 0]);
        let mut at = 0;
        for _ in 0..3000 {
            let run = if random(100) == 0 { random(100_000) } else { random(50) };
            let mut ask = |call| {
                4096 * machine.call(call, &[file, SECOND]) + machine.memory.read(SECOND).unwrap()
            };
            match random(6) {
                0 => assert_eq!(ask(Tell), at as i64),
                1 => assert_eq!(ask(Length), model.len() as i64),
                2 => {
                    let near = (at + random(200) as usize).saturating_sub(100);
                    let places = [near, near, model.len(), random(model.len() as u64 + 9) as usize];
                    let to = places[random(4) as usize];
                    assert_eq!(machine.call(Seek, &[file, 0, to as i64]), truth(to <= model.len()));
                    at = if to <= model.len() { to } else { at };
                }
                3 | 4 if mode.writes() => {
                    for byte in (0..run).map(|_| random(256) as u8) {
                        machine.call(WriteByte, &[file, byte.into()]);
                        at = if mode == Mode::Append { model.len() } else { at };
                        model.resize(model.len().max(at + 1), 0);
                        model[at] = byte;
                        at += 1;
                    }
                }
                _ if mode.reads() => {
                    for _ in 0..run {
                        let expected = model.get(at).map_or(-1, |&byte| byte.into());
                        let quick = machine.host.streams.try_read_byte(file).map(i64::from);
                        assert_eq!(
                            quick.unwrap_or_else(|| machine.call(ReadByte, &[file])),
                            expected
                        );
                        if random(20) == 0 {
                            assert_eq!(machine.call(HostCall::UnreadByte, &[file]), TRUE);
                        } else {
                            at += usize::from(expected >= 0);
                        }
                    }
                }
                _ => {}
            }
        }
        machine.call(Close, &[file]);
        assert!(fs::read(&path).unwrap() == model);
    }
}

#[test]
fn a_seek_within_the_buffer_leaves_the_file_alone_until_another_stream_writes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    let mut machine = Machine::new(32, true);
    let name = machine.string(&path);
    let [writer, reader] = [WRITE, READ].map(|mode| machine.call(Open, &[name, mode, 0]));
    let overwrite = |machine: &mut Machine, byte: u8| {
        machine.call(Seek, &[writer, 0, 0]);
        machine.call(WriteByte, &[writer, byte.into()]);
    };
    let first_byte = |machine: &mut Machine| {
        machine.call(Seek, &[reader, 0, 0]);
        machine.call(ReadByte, &[reader]) as u8
    };
    overwrite(&mut machine, b'a');
    overwrite(&mut machine, b'b');
    assert_eq!(fs::read(&path).unwrap(), b"");
    machine.call(HostCall::Flush, &[writer]);
    assert_eq!(first_byte(&mut machine), b'b');

    fs::write(&path, "c").unwrap();
    assert_eq!(first_byte(&mut machine), b'b');
    machine.call(HostCall::Delay, &[0]);
    assert_eq!(first_byte(&mut machine), b'c');
    overwrite(&mut machine, b'd');
    machine.call(HostCall::Flush, &[writer]);
    assert_eq!(first_byte(&mut machine), b'd');
}

#[test]
fn large_vectors_are_reused_by_the_fast_path() {
    let mut machine = Machine::new(32, false);
    let w = machine.memory.word_size();
    for upper_bound in [253, 254, 300, 5000, 40_000] {
        let vector = machine.call(GetVec, &[upper_bound]);
        machine.call(FreeVec, &[vector]);
        let Machine { host, memory, .. } = &mut machine;
        assert_eq!(host.try_call(w, GetVec, [upper_bound, 0], memory), Some(vector));
        assert_eq!(host.try_call(w, FreeVec, [vector, 0], memory), Some(TRUE));
    }
}

#[test]
fn a_freed_large_vector_does_not_leave_a_hole_in_a_small_heap() {
    let mut machine = Machine::new(32, false);
    let vector = machine.call(GetVec, &[30_000]);
    machine.call(FreeVec, &[vector]);
    machine.call(GetVec, &[300]);
    assert_ne!(machine.call(GetVec, &[58_000]), 0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_fault_that_spares_the_other_streams() {
    let mut machine = Machine::new(32, true);
    let name = machine.string("/dev/full");
    let file = machine.call(Open, &[name, WRITE, 0]);
    let output = machine.call(HostCall::Standard, &[1]);
    machine.call(WriteByte, &[file, 'x' as i64]);
    assert!(machine.fault(Close, &[file]).starts_with("cannot write to /dev/full: "));

    machine.call(WriteByte, &[file, 'x' as i64]);
    machine.call(WriteByte, &[output, 'y' as i64]);
    assert!(message(machine.host.flush()).starts_with("cannot write to /dev/full: "));
    assert_eq!(machine.host.captured_output(), b"y");
}

#[test]
fn without_permission_no_call_reaches_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let (old_path, new_path) = (folder.path().join("old"), folder.path().join("new"));
    fs::write(&old_path, "kept").unwrap();
    let mut machine = Machine::new(32, false);
    let (old, new) = (machine.string(&old_path), machine.string(&new_path));
    for mode in 1..=4 {
        assert_eq!(machine.call(Open, &[old, mode, 0]), 0);
        assert_eq!(machine.call(Open, &[new, mode, 0]), 0);
    }
    assert_eq!(machine.call(Rename, &[old, new]), FALSE);
    assert_eq!(machine.call(Delete, &[old]), FALSE);
    assert_eq!(machine.call(Clock, &[1, old]), FALSE);
    assert_eq!(fs::read(&old_path).unwrap(), b"kept");
    assert!(!new_path.exists());

    for harmless in ["*", "RAM:", "NIL:"] {
        let name = machine.string(harmless);
        assert_ne!(machine.call(Open, &[name, WRITE, 0]), 0);
    }
}

#[test]
fn a_file_is_sought_in_the_folders_that_a_variable_lists() {
    let mut machine = Machine::new(32, true);
    let (shell, variable) = (machine.string("sh"), machine.string("PATH"));
    assert_eq!(machine.call(Open, &[shell, READ, 0]), 0);
    assert_ne!(machine.call(Open, &[shell, READ, variable]), 0);
}

#[test]
fn the_number_of_open_files_is_limited() {
    let mut machine = Machine::new(64, false);
    let nil = machine.string("NIL:");
    let streams: Vec<_> =
        (0..=limits::OPEN_FILES).map(|_| machine.call(Open, &[nil, READ])).collect();
    assert_eq!(streams.iter().position(|&stream| stream == 0), Some(limits::OPEN_FILES));
    machine.call(Close, &[streams[7]]);
    assert_ne!(machine.call(Open, &[nil, READ]), 0);
}

#[test]
fn a_closed_stream_is_not_written_by_the_fast_path() {
    let mut machine = Machine::new(32, false);
    let nil = machine.string("NIL:");
    let stream = machine.call(Open, &[nil, WRITE, 0]);
    machine.call(WriteByte, &[stream, 0]);
    machine.call(Close, &[stream]);
    assert!(!machine.host.streams.try_write_byte(stream, 0));
    assert!(machine.fault(WriteByte, &[stream, 0]).contains("is closed"));
}

#[test]
fn a_prompt_is_shown_before_standard_input_is_read() {
    let mut machine = Machine::new(32, false);
    let [input, output] = [0, 1].map(|which| machine.call(HostCall::Standard, &[which]));
    machine.call(WriteByte, &[output, '?' as i64]);
    assert_eq!(machine.host.captured_output(), b"");
    assert_eq!(machine.call(ReadByte, &[input]), 'a' as i64);
    assert_eq!(machine.host.captured_output(), b"?");
    assert_eq!(machine.host.streams.try_read_byte(input), Some(b'b'));
}

#[test]
fn arguments_are_quoted_only_where_rditem_would_divide_them() {
    let text = |arguments: &[&str]| {
        let line = CommandLine::new("p".into(), arguments.iter().map(Into::into).collect());
        String::from_utf8(line.text()).unwrap()
    };
    assert_eq!(text(&[]), "\n");
    assert_eq!(text(&["a*b", "n=5", "to", "=", "x"]), "a*b n=5 to = x\n");
    assert_eq!(text(&["", "a b", "to=a b", "./a=b"]), "\"\" \"a b\" to=\"a b\" \"./a=b\"\n");
    assert_eq!(text(&["\"*\n;"]), "\"*\"***n;\"\n");
}

#[test]
fn an_argument_too_long_for_a_string_is_refused() {
    assert!(Machine::new(32, false).fault(Argument, &[1]).contains("longer than"));
}

#[test]
fn a_programs_message_cannot_steer_the_terminal() {
    let mut machine = Machine::new(32, false);
    let (text, name) = (machine.string("no %s\x07"), machine.string("\x1b[2J"));
    assert_eq!(machine.fault(Fail, &[text, name]), "no \\u{1b}[2J\\u{7}");
}

#[test]
fn any_arguments_give_a_result_or_a_fault() {
    let calls: Vec<_> = (96..).map_while(HostCall::from_code).collect();
    for bits in [16, 32, 36, 64] {
        let mut machine = Machine::new(bits, false);
        let w = machine.memory.word_size();
        let largest = (w.mask() / 2) as i64;
        let mut random = random_numbers();
        let mut words = vec![0, 1, 2, 3, -1, largest, !largest];
        words.extend(["RAM:", "NIL:", "*", "%s"].map(|name| machine.string(name)));
        let mut successes = 0;
        for _ in 0..30_000 {
            let mut word = || match random(4) {
                0 => random(50) as i64,
                1 => words[random(11) as usize],
                _ => words[words.len() - 1 - random(11) as usize],
            };
            let arguments = [word(), word(), word(), word()];
            // Programs overwrite control blocks and the heap's own words, too.
            let _ = machine
                .memory
                .write(arguments[2].wrapping_add(random(13) as i64 - 1), arguments[3]);
            let call = calls[random(calls.len() as u64) as usize];
            if let Ok(result) = machine.try_call(call, &arguments) {
                successes += 1;
                if matches!(call, GetVec | Open | HostCall::Standard) && result != 0 {
                    words.push(result);
                }
            }
        }
        assert!(successes > 5000, "too few calls got past the first check: {successes}");
    }
}
