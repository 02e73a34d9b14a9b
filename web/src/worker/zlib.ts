// Deflate for os/deflate_browser.cpp. The browser's own streams cannot be called without waiting.
import {
  deflateRaw,
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  ZStream,
} from "pako";

/** As InflateStream::Status. */
enum Status {
  Going,
  Finished,
  BadData,
  BadChecksum,
}

interface Step {
  consumed: number;
  produced: number;
  status: Status;
}

const windowBits = { gzip: 31, raw: -15 };

export class Zlib {
  private readonly streams = new Map<number, ZStream>();
  private lastHandle = 0;

  open(gzip: boolean): number {
    const stream = new ZStream();
    zlibInflateInit2(stream, gzip ? windowBits.gzip : windowBits.raw);
    this.streams.set(++this.lastHandle, stream);
    return this.lastHandle;
  }

  close(handle: number): void {
    this.streams.delete(handle);
  }

  inflate(handle: number, input: Uint8Array, output: Uint8Array<ArrayBuffer>): Step {
    const stream = this.streams.get(handle);
    if (!stream) throw new Error("the stream is closed");
    Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    Object.assign(stream, { output, next_out: 0, avail_out: output.length });
    const code = zlibInflate(stream, Z_NO_FLUSH);
    let status = /incorrect (data|length) check/.test(stream.msg)
      ? Status.BadChecksum
      : Status.BadData;
    if (code === Z_OK || code === Z_BUF_ERROR) status = Status.Going;
    if (code === Z_STREAM_END) status = Status.Finished;
    return { consumed: stream.next_in, produced: stream.next_out, status };
  }

  deflate(content: Uint8Array): Uint8Array {
    return deflateRaw(content, { level: 1 });
  }
}
