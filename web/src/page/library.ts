// libvfdproto in a worker, so that the page stays alive while it reads.
import type { Job, NumberedFile, Reply, Request, Result } from "../messages";

/** The library's own refusal, in the words that the command line uses. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export class Cancelled extends Error {}

/** For a `catch` around a request that the page can do without. */
export function unlessRefusal(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
  return undefined;
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; ++i) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

const compiled = WebAssembly.compile(fromBase64(WASM_BASE64));
const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

const fileNumbers = new WeakMap<File, number>();
let filesNumbered = 0;

function numbered(file: File): NumberedFile {
  const number = fileNumbers.get(file) ?? ++filesNumbered;
  fileNumbers.set(file, number);
  return { number, file };
}

export function textOf(result: Result): string {
  return new TextDecoder().decode(result.output);
}

export function jsonOf(result: Result): unknown {
  return JSON.parse(textOf(result));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs requests one after another. */
export class Library {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private cancellations = 0;
  private abort: (() => void) | undefined;

  run(request: Request, files: File[] = [], onRead?: (bytes: number) => void): Promise<Result> {
    const cancellations = this.cancellations;
    const result = this.queue.then(async () => {
      const wasm = await compiled;
      if (cancellations !== this.cancellations) throw new Cancelled();
      return this.send({ wasm, request, files: files.map(numbered) }, onRead);
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Ends the running request and those that wait. */
  cancel(): void {
    ++this.cancellations;
    this.abort?.();
  }

  private send(job: Job, onRead?: (bytes: number) => void): Promise<Result> {
    const worker = (this.worker ??= new Worker(script));
    return new Promise((resolve, reject) => {
      const giveUp = (reason: Error): void => {
        worker.terminate();
        this.worker = this.abort = undefined;
        reject(reason);
      };
      const crash = (cause: string): void => {
        giveUp(
          new Error(`the decoder stopped (${cause}). If the file has changed, choose it again`),
        );
      };
      this.abort = () => {
        giveUp(new Cancelled());
      };
      worker.onerror = (event) => {
        crash(event.message);
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("bytesRead" in data) {
          onRead?.(data.bytesRead);
        } else if ("crash" in data) {
          crash(data.crash);
        } else {
          this.abort = undefined;
          const { error, status } = data.result;
          if (error === undefined) resolve(data.result);
          else reject(new Refusal(error, status));
        }
      };
      worker.postMessage(job);
    });
  }
}
