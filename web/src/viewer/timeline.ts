// The records that render/html_renderer.cpp writes, and how to find a moment among them.

export interface Frame {
  time_ns: number;
  text?: string | null;
  ram?: string | null;
  keys?: string[] | null;
}

export interface Scene {
  frame: Frame;
  caption: string;
  lit: boolean;
  glow: number;
  /** A character for each lamp: 0 is dark, 1 lit, 2 to 5 a shade, and ? unknown. */
  lamps: string;
  /** The same for the chip's own bits, where there is no panel. */
  bits: string;
}

export interface Transfer {
  time_ns: number;
  bus?: string;
  bytes?: string;
  bits?: string;
  meaning: string;
}

export interface Guess {
  sure: boolean;
  doubts: string[];
  flags?: string;
  other_buses?: string[];
}

export interface BoardFile {
  name?: string;
  chips: { chip: unknown; pins?: Record<string, string> }[];
}

/** What a capture was read with, once nothing is left to guess. */
export interface Setup {
  board: BoardFile;
  read_with: { pins?: Record<string, string> };
  guess?: Guess;
}

/** Records in order of time. Each is parsed when it is asked for, since most never are. */
export class TimedRecords<Content> {
  readonly times: number[] = [];
  private readonly lines: string[] = [];

  add(line: string): void {
    const key = '"time_ns":';
    this.times.push(parseInt(line.slice(line.indexOf(key) + key.length), 10));
    this.lines.push(line);
  }

  at(index: number): Content | undefined {
    const line = this.lines[index];
    return line === undefined ? undefined : (JSON.parse(line) as Content);
  }

  timeOfFirst(test: (content: Content) => boolean): number | undefined {
    return this.times[this.lines.findIndex((line) => test(JSON.parse(line) as Content))];
  }
}

export class Timeline {
  readonly scenes = new TimedRecords<Scene>();
  readonly transfers = new TimedRecords<{ transfer: Transfer }>();
  /** Absent if frames were drawn, and not a capture. */
  readonly setup?: Setup;
  readonly keys: string[] = [];
  readonly notes: string[] = [];

  /** `json` is a list with a record to a line. The first key of each tells its kind. */
  constructor(json: string) {
    for (const line of json.trim().slice(1, -1).split(",\n")) {
      const record = line.trimStart();
      if (record.startsWith('{"transfer"')) this.transfers.add(record);
      else if (record.startsWith('{"frame"')) this.scenes.add(record);
      else Object.assign(this, JSON.parse(record));
    }
  }

  /** The time of the first frame that is lit, or else of the first. */
  get opening(): number | undefined {
    return this.scenes.timeOfFirst((scene) => scene.lit) ?? this.scenes.times[0];
  }
}

/** The index of the last of `times` that is not after `time`; -1 if there is none. */
export function lastUpTo(times: number[], time: number): number {
  let low = 0;
  for (let high = times.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((times[middle] ?? Infinity) <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function inSeconds(nanoseconds: number): string {
  return `${(nanoseconds / 1e9).toFixed(6)} s`;
}
