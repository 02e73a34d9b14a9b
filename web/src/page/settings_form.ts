// The controls that correct a guess.
import { byId } from "../viewer/dom";
import type { Catalog } from "./catalog";
import { DisplayChooser } from "./display_chooser";
import { PinChooser } from "./pin_chooser";
import type { Settings } from "./settings";

const typedKeys = ["samplerate", "threshold", "glitch", "from", "to"] as const;

export class SettingsForm {
  readonly display: DisplayChooser;
  readonly pins = new PinChooser(byId("pins", HTMLElement));

  constructor(catalog: Catalog, onChange: () => void) {
    const automatic = new Option("Work it out", "");
    this.display = new DisplayChooser(byId("display", HTMLElement), catalog, automatic);
    byId("settings", HTMLElement).addEventListener("change", ({ target }) => {
      // Another chip may have other pins.
      if (target instanceof HTMLSelectElement && target.name === "display") this.pins.reset();
      onChange();
    });
  }

  get settings(): Settings {
    const settings = this.display.settings;
    if (Object.keys(this.pins.pins).length > 0) settings.pins = this.pins.pins;
    for (const key of typedKeys) {
      const value = byId(key, HTMLInputElement).value.trim();
      if (value !== "") settings[key] = value;
    }
    return settings;
  }

  reset(): void {
    this.display.reset();
    this.pins.reset();
    for (const key of typedKeys) byId(key, HTMLInputElement).value = "";
  }
}
