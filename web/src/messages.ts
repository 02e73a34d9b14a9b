// What passes between the page and its worker.

/** A request of the C interface: docs/library.md lists the keys. */
export type Request = { command: string } & Record<string, unknown>;

/** A File loses its identity on the way to a worker, so a number says that it is the same. */
export interface NumberedFile {
  number: number;
  file: File;
}

export interface Job {
  wasm: WebAssembly.Module;
  request: Request;
  /** The request finds these by name. */
  files: NumberedFile[];
}

export interface Warning {
  code: string;
  message: string;
  time_ns?: number;
}

export interface Result {
  /** As the program's exit status. */
  status: number;
  output: Uint8Array<ArrayBuffer>;
  warnings: Warning[];
  notes: string[];
  error?: string;
}

/** `bytesRead` counts from the reply before. */
export type Reply = { bytesRead: number } | { result: Result } | { crash: string };
