// What the user has chosen, as a request's keys and as the flags that say the same.

/** Each key is a flag of the command line. An absent one is worked out. */
export interface Settings {
  chip?: string;
  board?: string;
  options?: Record<string, string>;
  pins?: Record<string, string>;
  samplerate?: string;
  threshold?: string;
  glitch?: string;
  from?: string;
  to?: string;
}

/** Keeps a name such as "-" or "iv18" from meaning something else than the file. */
export function pathOf(file: File): string {
  return /^[^-].*\./s.test(file.name) ? file.name : `./${file.name}`;
}

function pairs(values: Record<string, string>): string[] {
  return Object.entries(values).map(([key, value]) => `${key}=${value}`);
}

export function flagsOf({ options = {}, pins, ...plain }: Settings): string[] {
  return [
    ...Object.entries<string>(plain).flatMap(([key, value]) => [`--${key}`, value]),
    ...pairs(options).flatMap((pair) => ["--option", pair]),
    ...(pins ? ["--pins", pairs(pins).join(",")] : []),
  ];
}

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function commandLine(words: string[]): string {
  return ["vfdtool", ...words].map(shellWord).join(" ");
}
