// The files that os/file_browser.cpp reads and writes.

import type { NumberedFile } from "../messages";

const failed = -1;
/** Each read of a Blob is a call to another process, so few and large ones are fastest. */
const blockBytes = 1 << 22;

/** Up to this size a file is read whole, which is twice as fast, and kept for the next request. */
const mostKeptBytes = 1 << 28;

interface ChosenFile extends NumberedFile {
  content: Uint8Array | undefined;
}

/** A file as blocks of equal size. */
interface OpenFile {
  size: number;
  position: number;
  block(index: number): Uint8Array;
}

/** If this fails, the library meets the failure again in a block, and reports it. */
function wholeOf(file: File): Promise<Uint8Array | undefined> {
  return file.arrayBuffer().then(
    (bytes) => new Uint8Array(bytes),
    () => undefined,
  );
}

function temporaryFile(): OpenFile {
  const blocks: Uint8Array[] = [];
  return { size: 0, position: 0, block: (index) => (blocks[index] ??= new Uint8Array(blockBytes)) };
}

function chosenFile({ file, content }: ChosenFile, onRead: (bytes: number) => void): OpenFile {
  let latest: { index: number; bytes: Uint8Array } = { index: -1, bytes: new Uint8Array() };
  const block = (index: number): Uint8Array => {
    if (index !== latest.index) {
      const [start, end] = [index * blockBytes, (index + 1) * blockBytes];
      const bytes =
        content?.subarray(start, end) ??
        new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(start, end)));
      latest = { index, bytes };
      onRead(bytes.length);
    }
    return latest.bytes;
  };
  return { size: file.size, position: 0, block };
}

/** Calls `copy` with each piece of the file in the range, and how far into the range it is. */
function eachPiece(
  file: OpenFile,
  offset: number,
  size: number,
  copy: (piece: Uint8Array, done: number) => void,
): number {
  try {
    for (let done = 0; done < size;) {
      const start = (offset + done) % blockBytes;
      const count = Math.min(size - done, blockBytes - start);
      copy(
        file.block(Math.floor((offset + done) / blockBytes)).subarray(start, start + count),
        done,
      );
      done += count;
    }
    return size;
  } catch {
    return failed;
  }
}

export class Files {
  private chosen: ChosenFile[] = [];
  private readonly opened = new Map<number, OpenFile>();
  private lastHandle = 0;

  constructor(private readonly onRead: (bytes: number) => void) {}

  async choose(files: NumberedFile[]): Promise<void> {
    const kept = new Map(this.chosen.map(({ number, content }) => [number, content]));
    const fits = files.reduce((sum, { file }) => sum + file.size, 0) <= mostKeptBytes;
    this.chosen = [];
    for (const { number, file } of files) {
      const content = kept.get(number) ?? (fits ? await wholeOf(file) : undefined);
      this.chosen.push({ number, file, content });
    }
  }

  open(path: string): number {
    const file = this.chosen.findLast(({ file }) => file.name === path.replace(/^(\.\/)+/, ""));
    return file ? this.keep(chosenFile(file, this.onRead)) : failed;
  }

  openTemporary(): number {
    return this.keep(temporaryFile());
  }

  close(handle: number): void {
    this.opened.delete(handle);
  }

  size(handle: number): number {
    return this.file(handle).size;
  }

  read(handle: number, into: Uint8Array): number {
    const file = this.file(handle);
    const count = this.readAt(handle, file.position, into);
    file.position += Math.max(count, 0);
    return count;
  }

  readAt(handle: number, offset: number, into: Uint8Array): number {
    const file = this.file(handle);
    const size = Math.max(Math.min(into.length, file.size - offset), 0);
    return eachPiece(file, offset, size, (piece, done) => {
      into.set(piece, done);
    });
  }

  writeAt(handle: number, offset: number, bytes: Uint8Array): number {
    const file = this.file(handle);
    file.size = Math.max(file.size, offset + bytes.length);
    return eachPiece(file, offset, bytes.length, (piece, done) => {
      piece.set(bytes.subarray(done, done + piece.length));
    });
  }

  private keep(file: OpenFile): number {
    this.opened.set(++this.lastHandle, file);
    return this.lastHandle;
  }

  private file(handle: number): OpenFile {
    const file = this.opened.get(handle);
    if (!file) throw new Error("the file is closed");
    return file;
  }
}
