// Reads a capture whenever it, a setting or a reading changes, and shows the result.
import type { Request, Result } from "../messages";
import { byId } from "../viewer/dom";
import type { Setup } from "../viewer/timeline";
import { Viewer } from "../viewer/viewer";
import { Capture, keysOf } from "./capture";
import { type Catalog, rolesOf } from "./catalog";
import type { OpenedFiles } from "./display_chooser";
import { offerDownloads } from "./downloads";
import { showGuess, showLint, showList } from "./findings";
import {
  Cancelled,
  jsonOf,
  type Library,
  messageOf,
  Refusal,
  textOf,
  unlessRefusal,
} from "./library";
import type { Channel } from "./pin_chooser";
import { Readings } from "./readings";
import { type Rendering, readRendering } from "./rendering";
import { commandLine, flagsOf, pathOf, type Settings } from "./settings";
import { SettingsForm } from "./settings_form";
import { Status } from "./status";

const nothingToDecode = 1;
const mostRawLines = 500;

export class DecodeTab {
  private readonly status = new Status();
  private readonly form: SettingsForm;
  private readonly readings = new Readings(() => void this.refresh(this.viewer?.player.now));
  private capture: Capture;
  private viewer: Viewer | undefined;
  private setup: Setup | undefined;
  private learned: File | undefined;
  /** Counts refreshes, so that one that was overtaken shows nothing. */
  private turn = 0;

  constructor(
    private readonly library: Library,
    catalog: Catalog,
  ) {
    this.capture = new Capture([], library, this.status);
    this.form = new SettingsForm(catalog, () => void this.refresh());
    byId("cancel", HTMLElement).onclick = this.cancel.bind(this);
  }

  /** Several files are one capture, but for board and chip files, which describe it. */
  async open({ captures, displays }: OpenedFiles, label?: string): Promise<void> {
    if (captures.length > 0) {
      this.capture = new Capture(captures, this.library, this.status);
      byId("capture-name", HTMLElement).textContent =
        label ?? captures.map((file) => file.name).join(", ");
      this.form.reset();
    }
    this.readings.reset();
    for (const wanted of ["chip", "board"] as const) {
      for (const { kind, file } of displays) if (kind === wanted) this.form.display.use(kind, file);
    }
    await this.refresh();
  }

  private run(doing: string, request: Request): Promise<Result> {
    const learned = this.learned ? [this.learned] : [];
    return this.capture.run(doing, request, [...this.form.display.files, ...learned]);
  }

  private cancel(): void {
    ++this.turn;
    this.library.cancel();
    this.status.finish();
    this.status.report("Cancelled. Choose a file or change a setting to start again.");
  }

  /** Runs the steps in order, until something newer overtakes them. */
  private async perform(...steps: (() => Promise<void>)[]): Promise<void> {
    const turn = this.turn;
    try {
      for (const step of steps) if (turn === this.turn) await step();
    } catch (error) {
      if (!(error instanceof Cancelled)) this.status.report(messageOf(error));
    }
    if (turn === this.turn) this.status.finish();
  }

  private refresh(time?: number): Promise<void> {
    ++this.turn;
    this.library.cancel();
    this.status.report("");
    if (time === undefined) this.clear();
    return this.perform(
      () => this.learn(),
      () => this.decode(time),
      () => this.offerPins(),
      () => this.lint(),
    );
  }

  private clear(): void {
    this.viewer?.player.pause();
    this.viewer = this.setup = undefined;
    byId("viewer", HTMLElement).replaceChildren();
    byId("raw", HTMLElement).hidden = true;
    for (const part of document.querySelectorAll<HTMLElement>(".of-result")) part.hidden = true;
    showGuess(undefined);
  }

  private async learn(): Promise<void> {
    const { saw } = this.readings;
    this.learned = undefined;
    showList("learned", []);
    if (saw.length === 0) return;
    try {
      const result = await this.run("Learning the wiring", {
        command: "learn",
        ...this.form.settings,
        saw,
      });
      this.learned = new File([result.output], `${this.capture.stem}.learned.json`);
      const { notes = [] } = jsonOf(result) as { notes?: string[] };
      showList("learned", notes, "One wiring fits the readings.");
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      showList("learned", [`Nothing was learned: ${error.message}`]);
    }
  }

  /** A learned board has the chips, their options and their pins in it. */
  private get settings(): Settings {
    const settings = this.form.settings;
    if (!this.learned) return settings;
    delete settings.chip;
    delete settings.options;
    delete settings.pins;
    return { ...settings, board: pathOf(this.learned) };
  }

  private async decode(time: number | undefined): Promise<void> {
    try {
      const result = await this.run("Decoding", {
        command: "render",
        format: "html",
        ...this.settings,
      });
      this.show(readRendering(textOf(result)), time);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.clear();
      this.status.report(error.message);
      if (error.status === nothingToDecode) await this.listRawTransfers();
    }
  }

  private show({ timeline, svg }: Rendering, time: number | undefined): void {
    this.viewer?.player.pause();
    this.setup = timeline.setup;
    const onTime = this.readings.moveTo.bind(this.readings);
    this.viewer = new Viewer(byId("viewer", HTMLElement), svg, timeline, onTime);
    if (time !== undefined) this.viewer.player.seek(time);
    for (const part of document.querySelectorAll<HTMLElement>(".of-result"))
      part.hidden = !this.setup;
    showGuess(this.setup);
    showList("warnings", timeline.notes, "None.");
    showList("lint", [], "Not checked yet.");
    if (!this.setup) return;
    const { setup, settings } = this;
    const decoded = { stem: this.capture.stem, settings, setup, commandLines: this.commandLines() };
    offerDownloads(decoded, (doing, request, use) => {
      void this.perform(() => this.run(doing, request).then(use));
    });
  }

  private commandLines(): string[] {
    const { paths } = this.capture;
    const decode = commandLine(["decode", ...paths, ...flagsOf(this.settings)]);
    if (!this.learned) return [decode];
    const saw = this.readings.saw.flatMap((reading) => ["--saw", reading]);
    const flags = [...flagsOf(this.form.settings), ...saw, "-o", pathOf(this.learned)];
    return [commandLine(["learn", ...paths, ...flags]), decode];
  }

  /** Where there is none to list either, the first message stands. */
  private async listRawTransfers(): Promise<void> {
    const request = { command: "decode", show: "bus", format: "text", ...this.settings };
    const result = await this.run("Looking for a bus", request).catch(unlessRefusal);
    if (!result) return;
    byId("raw-transfers", HTMLElement).textContent = textOf(result)
      .split("\n", mostRawLines)
      .join("\n");
    byId("raw", HTMLElement).hidden = false;
  }

  private async offerPins(): Promise<void> {
    const { settings, display } = this.form;
    // With the capture among the files, the worker keeps it in memory.
    const files = [...display.files, ...this.capture.files];
    const roles = await rolesOf(this.library, this.setup?.board, settings, files).catch(
      unlessRefusal,
    );
    if (!roles?.length) return;
    const request = {
      command: "channels",
      samplerate: settings.samplerate,
      threshold: settings.threshold,
    };
    const result = await this.run("Listing the channels", request).catch(unlessRefusal);
    if (!result) return;
    const { channels } = jsonOf(result) as { channels: Channel[] };
    this.form.pins.offer(roles, channels, this.setup?.read_with.pins ?? {});
  }

  private async lint(): Promise<void> {
    if (!this.setup) return;
    try {
      const result = await this.run("Checking the timing", {
        command: "lint",
        ...keysOf(this.setup),
      });
      showLint(result, (time) => this.viewer?.player.seek(time));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      showList("lint", [], `Not checked: ${error.message}`);
    }
  }
}
