// The display at a moment, with its text, keys, frames and transfers. The web page and the HTML
// that `vfdtool render` writes both use it.
import { type Child, element } from "./dom";
import { EventList } from "./event_list";
import { Picture } from "./picture";
import { Player } from "./player";
import { lastUpTo, type Scene, type Timeline, type Transfer } from "./timeline";

function sceneCells(scene: Scene | undefined): Child[] {
  const text = scene?.frame.text;
  return [
    element("b", {}, typeof text === "string" ? text.replace(/^.*$/gm, "[$&]") : ""),
    ` ${scene?.caption ?? ""}`,
  ];
}

function transferCells(transfer: Transfer | undefined): Child[] {
  const bus = transfer?.bus === undefined ? "" : `${transfer.bus}: `;
  const content = transfer?.bytes ?? transfer?.bits ?? "";
  return [element("b", {}, bus + content), ` ${transfer?.meaning ?? ""}`];
}

export class Viewer {
  readonly player: Player;
  private readonly picture: Picture;

  private readonly lists: EventList[];
  private readonly text = element("pre", { id: "text" });
  private readonly caption = element("p", { id: "caption", class: "quiet" });
  private readonly keys = element("p", { id: "keys" });
  private shownIndex: number | undefined;

  /** Fills `root`, and opens on the first frame that is lit. */
  constructor(
    root: HTMLElement,
    svg: SVGElement,
    private readonly timeline: Timeline,
    private readonly onTime?: (time: number) => void,
  ) {
    const { scenes, transfers } = timeline;
    this.picture = new Picture(svg);

    const ends = [scenes.times, transfers.times].flatMap((all) => [
      ...all.slice(0, 1),
      ...all.slice(-1),
    ]);
    const span = { start: Math.min(...ends), end: Math.max(...ends) };
    this.player = new Player(span, scenes.times, this.show.bind(this));
    const seek = this.player.seek.bind(this.player);
    this.lists = [
      { name: "Frames", times: scenes.times, cellsOf: (i: number) => sceneCells(scenes.at(i)) },
      {
        name: "Transfers",
        times: transfers.times,
        cellsOf: (i: number) => transferCells(transfers.at(i)?.transfer),
      },
    ].map((events) => new EventList(events, seek));

    const panel = element("div", { id: "panel" }, svg);
    root.replaceChildren(
      element("div", {}, panel, this.player.controls, this.text, this.caption, this.keys),
      element("div", {}, ...this.lists.map((list) => list.section)),
    );
    root.onkeydown = this.onKey.bind(this);
    seek(timeline.opening ?? span.start);
  }

  onKey(event: KeyboardEvent): void {
    const frames = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (frames === undefined || event.altKey || event.metaKey || event.defaultPrevented) return;
    event.preventDefault();
    this.player.step(frames);
  }

  private show(time: number): void {
    for (const list of this.lists) list.show(time);
    this.onTime?.(time);
    const index = lastUpTo(this.timeline.scenes.times, time);
    if (index === this.shownIndex) return;
    this.shownIndex = index;
    const scene = this.timeline.scenes.at(index) ?? this.beforeFirstScene();
    const { text, ram, keys } = scene.frame;
    this.picture.show(scene, this.timeline.scenes.at(index - 1));
    this.text.textContent = text ?? "";
    this.caption.textContent = scene.caption + (ram ? `\nRAM ${ram}` : "");
    this.showKeys(keys);
  }

  private beforeFirstScene(): Scene {
    const first = this.timeline.scenes.at(0);
    return {
      frame: { time_ns: 0 },
      caption: "before the first frame",
      lit: false,
      glow: 1,
      lamps: "?".repeat(first?.lamps.length ?? 0),
      bits: "?".repeat(first?.bits.length ?? 0),
    };
  }

  private showKeys(down: string[] | null | undefined): void {
    const names = down ? [...new Set([...this.timeline.keys, ...down])] : [];
    this.keys.replaceChildren(
      ...names.map((name) => element(down?.includes(name) ? "mark" : "span", {}, name)),
    );
  }
}
