// The controls that name a board, or a chip with its chain and options.
import { element } from "../viewer/dom";
import type { Catalog } from "./catalog";
import { pathOf, type Settings } from "./settings";

export type DisplayKind = "board" | "chip";

/** Tells a board file from a chip file, and either from a capture or frames. */
async function displayKindOf(file: File): Promise<DisplayKind | undefined> {
  if (!/\.json$/i.test(file.name)) return undefined;
  const text = await file
    .slice(0, 1 << 20)
    .text()
    .catch(() => "");
  if (/"(frames|transfers|time_ns)"\s*:/i.test(text)) return undefined;
  if (/"chips"\s*:/i.test(text)) return "board";
  return /"(engine|extends)"\s*:/i.test(text) ? "chip" : undefined;
}

export interface OpenedFiles {
  captures: File[];
  displays: { kind: DisplayKind; file: File }[];
}

export async function sortFiles(files: File[]): Promise<OpenedFiles> {
  const opened: OpenedFiles = { captures: [], displays: [] };
  for (const file of files) {
    const kind = await displayKindOf(file);
    if (kind) opened.displays.push({ kind, file });
    else opened.captures.push(file);
  }
  return opened;
}

function choice(kind: DisplayKind, name: string, words: string): HTMLOptionElement {
  return new Option(`${name}: ${words}`, `${kind}:${name}`);
}

export class DisplayChooser {
  private readonly ownFiles = new Map<string, File>();
  private readonly own = element("optgroup", { label: "Your files", hidden: "" });
  private readonly display = element("select", { name: "display" });
  private readonly chain = element("input", { type: "number", min: "1", max: "64", value: "1" });
  private readonly options = element("input", { placeholder: "size=20x4", spellcheck: "false" });
  private readonly chainLabel = element("label", {}, "Chips in a chain", this.chain);

  /** `first` is the choice that the list starts with and returns to. */
  constructor(
    place: HTMLElement,
    { boards, chips }: Catalog,
    private readonly first: HTMLOptionElement,
  ) {
    const boardChoices = boards.map((board) => choice("board", board.name, board.description));
    const chipChoices = chips.map((chip) => choice("chip", chip.name, chip.summary));
    this.display.append(
      first,
      this.own,
      element("optgroup", { label: "Boards" }, ...boardChoices),
      element("optgroup", { label: "Chips" }, ...chipChoices),
    );
    this.display.addEventListener("change", this.forgetDetails.bind(this));
    place.append(
      element("label", { class: "wide" }, "Chip or board", this.display),
      this.chainLabel,
      element("label", {}, "Chip options", this.options),
    );
    this.reset();
  }

  get files(): File[] {
    return [...this.ownFiles.values()];
  }

  get settings(): Settings {
    const [, kind, name = ""] = /^(board|chip):(.*)$/s.exec(this.display.value) ?? [];
    const settings: Settings = {};
    if (kind === "board") settings.board = name;
    const count = this.chain.checkValidity() ? this.chain.valueAsNumber || 1 : 1;
    if (kind === "chip") settings.chip = Array<string>(count).fill(name).join(",");
    for (const [, key = "", value = ""] of this.options.value.matchAll(/([^\s,=]+)=?([^\s,]*)/g)) {
      (settings.options ??= {})[key] = value;
    }
    return settings;
  }

  /** Adds a board or chip file to the list, and chooses it. */
  use(kind: DisplayKind, file: File): void {
    const option = choice(kind, pathOf(file), `your ${kind} file`);
    this.ownFiles.set(file.name, file);
    [...this.display.options].find((each) => each.value === option.value)?.remove();
    this.own.append(option);
    this.own.hidden = false;
    option.selected = true;
    this.forgetDetails();
  }

  reset(): void {
    this.first.selected = true;
    this.forgetDetails();
  }

  private forgetDetails(): void {
    this.chain.value = "1";
    this.options.value = "";
    this.chainLabel.hidden = !this.display.value.startsWith("chip:");
  }
}
