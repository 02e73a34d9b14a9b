import { byId } from "../viewer/dom";

export class Tabs {
  private readonly tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];

  constructor(private readonly onShow: (panel: string) => void) {
    this.tabs.forEach((tab, index) => {
      tab.onclick = this.choose.bind(this, tab);
      tab.onkeydown = ({ key }) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        if (step === undefined) return;
        const next = this.tabs.at((index + step) % this.tabs.length);
        next?.focus();
        next?.click();
      };
    });
  }

  private choose(chosen: HTMLElement): void {
    for (const tab of this.tabs) {
      const panel = tab.getAttribute("aria-controls") ?? "";
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(panel, HTMLElement).hidden = tab !== chosen;
      if (tab === chosen) this.onShow(panel);
    }
  }
}
