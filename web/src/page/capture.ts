// The files of one capture, and the requests that read them.
import type { Request, Result } from "../messages";
import type { Setup } from "../viewer/timeline";
import type { Library } from "./library";
import { pathOf } from "./settings";
import type { Status } from "./status";

export class Capture {
  constructor(
    readonly files: File[],
    private readonly library: Library,
    private readonly status: Status,
  ) {}

  get paths(): string[] {
    return this.files.map(pathOf);
  }

  /** The start of the name of each file that is made from it. */
  get stem(): string {
    return this.files[0]?.name.replace(/(\.\w+)?(\.gz)?$/, "") || "capture";
  }

  /** `others` are board and chip files that the request may name. */
  run(doing: string, request: Request, others: File[]): Promise<Result> {
    const size = this.files.reduce((sum, file) => sum + file.size, 1);
    let done = 0;
    this.status.start(doing);
    return this.library.run(
      { ...request, file: this.paths },
      [...others, ...this.files],
      (bytes) => {
        this.status.advance((done += bytes) / size);
      },
    );
  }
}

/** The keys that repeat a decode with no guess. */
export function keysOf({ board, read_with }: Setup): Record<string, unknown> {
  return { ...read_with, board };
}
