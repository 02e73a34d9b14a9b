// What the user says the display showed, for `learn`.
import { button, byId } from "../viewer/dom";
import { inSeconds } from "../viewer/timeline";
import { showList } from "./findings";

export class Readings {
  private readonly texts = new Map<number, string>();
  private now = 0;

  constructor(private readonly onChange: () => void) {
    const input = byId("saw", HTMLInputElement);
    byId("learn", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      this.texts.set(this.now, input.value);
      input.value = "";
      this.changed();
    });
  }

  /** Each as TIME=TEXT. */
  get saw(): string[] {
    return [...this.texts].map(([time, text]) => `${String(time)}ns=${text}`);
  }

  moveTo(time: number): void {
    this.now = time;
    byId("saw-time", HTMLElement).textContent = inSeconds(time);
  }

  reset(): void {
    this.texts.clear();
    this.list();
    showList("learned", []);
  }

  private changed(): void {
    this.list();
    this.onChange();
  }

  private list(): void {
    const rows = [...this.texts].map(([time, text]) => {
      const remove = (): void => {
        this.texts.delete(time);
        byId("saw", HTMLInputElement).focus();
        this.changed();
      };
      const label = { class: "link", "aria-label": `Remove the reading ${text}` };
      return [`${inSeconds(time)}: [${text}] `, button("Remove", remove, label)];
    });
    showList("readings", rows);
  }
}
