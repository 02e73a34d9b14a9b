// A list of the capture's channels for each pin of the chip.
import { element } from "../viewer/dom";

export interface Channel {
  name: string;
  as_pin: string;
}

export class PinChooser {
  constructor(private readonly place: HTMLElement) {}

  /** Only those that the user chose. */
  get pins(): Record<string, string> {
    const chosen = [...this.place.querySelectorAll("select")].filter((list) => list.value !== "");
    return Object.fromEntries(chosen.map((list) => [list.name, list.value]));
  }

  /** `found` are the pins that the latest decode used. */
  offer(roles: string[], channels: Channel[], found: Record<string, string>): void {
    const chosen = this.pins;
    const focused = this.place.querySelector("select:focus")?.getAttribute("name");
    const labels = roles.map((role) => {
      const automatic = role in chosen ? "auto" : `auto: ${found[role] ?? "none"}`;
      const list = element("select", { name: role }, new Option(automatic, ""));
      for (const { name, as_pin } of channels) list.add(new Option(name || as_pin, as_pin));
      for (const { name, as_pin } of channels) {
        list.add(new Option(`${name || as_pin}, inverted`, `!${as_pin}`));
      }
      list.value = chosen[role] ?? "";
      return element("label", {}, role, list);
    });
    this.place.replaceChildren(...labels);
    for (const list of this.place.querySelectorAll("select"))
      if (list.name === focused) list.focus();
  }

  reset(): void {
    this.place.replaceChildren();
  }
}
