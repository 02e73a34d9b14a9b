// Encodes the text again whenever it or a setting changes.
import { byId } from "../viewer/dom";
import type { Catalog } from "./catalog";
import { DisplayChooser, type OpenedFiles } from "./display_chooser";
import { showList } from "./findings";
import { Library, messageOf, textOf, unlessRefusal } from "./library";
import { save } from "./save";
import { commandLine, flagsOf } from "./settings";

const binaryFormats = ["sr", "bin"];
const extensions: Record<string, string> = { hex: "txt", bits: "txt", c: "h" };
const mostShownCharacters = 20_000;

export class EncodeTab {
  private readonly library = new Library();
  private readonly display: DisplayChooser;
  private readonly saveButton = byId("save-encoded", HTMLButtonElement);
  private readonly preview = byId("preview", HTMLImageElement);
  private turn = 0;

  constructor(catalog: Catalog) {
    const usual = new Option("tm1637-clock", "board:tm1637-clock", true);
    this.display = new DisplayChooser(byId("encode-display", HTMLElement), catalog, usual);
    const settings = byId("encode-settings", HTMLElement);
    settings.addEventListener("change", () => void this.refresh());
    byId("encode-text", HTMLElement).addEventListener("input", () => void this.refresh());
  }

  open({ displays }: OpenedFiles): void {
    for (const { kind, file } of displays) this.display.use(kind, file);
  }

  async refresh(): Promise<void> {
    const turn = ++this.turn;
    const { settings, files } = this.display;
    const text = byId("encode-text", HTMLTextAreaElement).value;
    const align = byId("align", HTMLSelectElement).value;
    const format = byId("format", HTMLSelectElement).value;
    const name = `display.${extensions[format] ?? format}`;
    const words = [
      ...flagsOf(settings),
      "--text",
      text,
      "--align",
      align,
      "-f",
      format,
      "-o",
      name,
    ];
    byId("encode-command", HTMLElement).textContent = commandLine(["encode", ...words]);
    try {
      const request = { command: "encode", ...settings, frames: [{ text }], align };
      const result = await this.library.run({ ...request, format }, files);
      const picture = await this.pictureOf(request, files).catch(unlessRefusal);
      if (turn !== this.turn) return;
      const shown = binaryFormats.includes(format)
        ? `${String(result.output.length)} bytes, to download`
        : textOf(result).slice(0, mostShownCharacters);
      this.show(shown, picture ?? "", "");
      const notes = [...result.notes, ...result.warnings.map(({ message }) => message)];
      showList("encode-notes", notes);
      this.saveButton.onclick = save.bind(null, name, result.output);
    } catch (error) {
      if (turn === this.turn) this.show("", "", messageOf(error));
    }
  }

  /** What a decode of the waveform shows. */
  private async pictureOf(request: { command: string }, files: File[]): Promise<string> {
    const { output } = await this.library.run({ ...request, format: "vcd" }, files);
    const waveform = new File([output], "preview.vcd");
    const draw = {
      command: "render",
      ...this.display.settings,
      file: waveform.name,
      from_reset: true,
    };
    return textOf(await this.library.run(draw, [...files, waveform]));
  }

  private show(output: string, picture: string, error: string): void {
    byId("encoded", HTMLElement).textContent = output;
    byId("encode-error", HTMLElement).textContent = error;
    showList("encode-notes", []);
    // As an image, its ids and styles cannot meet those of the viewer's picture.
    this.preview.src = `data:image/svg+xml,${encodeURIComponent(picture)}`;
    this.preview.hidden = picture === "";
    this.saveButton.disabled = error !== "";
  }
}
