// A list of timed rows that follows the viewer's time. Only the rows near that time are in the
// page, since there may be tens of thousands.
import { type Child, element } from "./dom";
import { inSeconds, lastUpTo } from "./timeline";

const reach = 60;

export interface Events {
  name: string;
  times: number[];
  cellsOf: (index: number) => Child[];
}

export class EventList {
  readonly section: HTMLElement;
  private readonly place = element("span", { class: "quiet" });
  private readonly rows: HTMLElement;
  private first = -1;
  private current = -2;

  constructor(
    private readonly events: Events,
    private readonly seek: (time: number) => void,
  ) {
    const { name, times } = events;
    this.rows = element("div", {
      class: "rows",
      role: "listbox",
      tabindex: "0",
      "aria-label": name,
    });
    this.rows.addEventListener("keydown", (event) => {
      this.onKey(event);
    });
    const heading = element("h2", {}, `${name} `, this.place);
    this.section = element("section", { id: name.toLowerCase() }, heading, this.rows);
    this.section.hidden = times.length === 0;
  }

  show(time: number): void {
    const { times } = this.events;
    const current = lastUpTo(times, time);
    if (current === this.current) return;
    this.current = current;
    this.place.textContent = `${String(current + 1)} of ${String(times.length)}`;
    const first = Math.max(0, (Math.floor(current / reach) - 1) * reach);
    if (first !== this.first) {
      this.first = first;
      const near = times.slice(first, first + 3 * reach);
      this.rows.replaceChildren(...near.map((at, i) => this.row(first + i, at)));
    }
    this.rows.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    const row = this.rows.children[current - first];
    if (!(row instanceof HTMLElement)) return;
    row.setAttribute("aria-selected", "true");
    this.rows.setAttribute("aria-activedescendant", row.id);
    // Not scrollIntoView(), which would move the whole page too.
    const lowest = row.offsetTop + 2 * row.offsetHeight - this.rows.clientHeight;
    this.rows.scrollTop = Math.min(Math.max(this.rows.scrollTop, lowest), row.offsetTop);
  }

  private row(index: number, time: number): HTMLElement {
    const row = element(
      "div",
      { role: "option", id: `${this.section.id}-${String(index)}` },
      element("span", { class: "quiet" }, inSeconds(time)),
      element("span", {}, ...this.events.cellsOf(index)),
    );
    row.addEventListener("click", () => {
      this.seek(time);
    });
    return row;
  }

  private onKey(event: KeyboardEvent): void {
    const { times } = this.events;
    // Rows may share a time, so a step back goes to the time before.
    const before = lastUpTo(times, (times[this.current] ?? -Infinity) - 1);
    const target = {
      ArrowUp: before,
      ArrowDown: this.current + 1,
      PageUp: before - 9,
      PageDown: this.current + 10,
      Home: 0,
      End: times.length,
    }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    this.seek(times[Math.min(Math.max(target, 0), times.length - 1)] ?? 0);
  }
}
