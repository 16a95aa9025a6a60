// The files of one process. The shim keeps them; this adds a limit on their size, and their dates.

import { File, OpenFile, PreopenDirectory, wasi } from "@bjorn3/browser_wasi_shim";

/** What a process may add to its files in all. Past it, a write fails as on a full disk. */
const MOST_BYTES = 32 << 20;

const now = () => BigInt(Date.now()) * 1_000_000n;

/** The disk of the process that is running. The shim makes the new files, so it is its classes that change. */
let current;

const { fd_write } = OpenFile.prototype;
OpenFile.prototype.fd_write = function (data) {
  const growth = Math.max(0, Number(this.file_pos) + data.length - this.file.data.length);
  if (growth > current.room) return { ret: wasi.ERRNO_NOSPC, nwritten: 0 };
  current.room -= growth;
  this.file.data = lengthened(this.file.data, growth);
  this.file.written = now();
  return fd_write.call(this, data);
};

/** The shim would copy the whole file at every write. */
function lengthened(bytes, growth) {
  const length = bytes.length + growth;
  if (length <= bytes.buffer.byteLength) return new Uint8Array(bytes.buffer, 0, length);
  const roomy = new Uint8Array(2 * length);
  roomy.set(bytes);
  return roomy.subarray(0, length);
}

const { stat } = File.prototype;
File.prototype.stat = function () {
  return Object.assign(stat.call(this), { mtim: this.written ?? current.started });
};

// The shim writes a file's three times at the wrong offsets.
const { write_bytes } = wasi.Filestat.prototype;
wasi.Filestat.prototype.write_bytes = function (view, start) {
  write_bytes.call(this, view, start);
  for (const offset of [40, 48, 56]) view.setBigUint64(start + offset, this.mtim, true);
};

export class Disk {
  room = MOST_BYTES;
  started = now();
  #given;

  /** `files` are pairs of a name and its bytes. */
  constructor(files) {
    this.#given = new Map(files.map(([name, bytes]) => [name, new File(bytes)]));
    this.root = new PreopenDirectory("/", new Map(this.#given));
    current = this;
  }

  changedFiles() {
    const isChanged = ([name, file]) => file.written || this.#given.get(name) !== file;
    return [...this.root.dir.contents].filter(isChanged).map(([name, file]) => [name, file.data]);
  }
}
