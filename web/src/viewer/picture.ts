// Lights the lamps of the SVG that render/svg.cpp draws.
import type { Scene } from "./timeline";

const classOfCell = ["", "on", "on dim", "on dimmer", "on dimmest", "on steady"];

export class Picture {
  private readonly shapes = new Map<string, Element>();

  constructor(private readonly svg: SVGElement) {
    for (const shape of svg.querySelectorAll(".lamps > *")) this.shapes.set(shape.id, shape);
  }

  show(scene: Scene, before: Scene | undefined): void {
    this.paint("L", scene.lamps, scene.lamps);
    this.paint("B", scene.bits, before?.bits ?? scene.bits);
    this.svg.style.setProperty("--glow", String(scene.glow));
    this.svg.querySelector("title")?.replaceChildren(`${scene.frame.text ?? ""}  ${scene.caption}`);
  }

  private paint(prefix: string, cells: string, before: string): void {
    for (let i = 0; i < cells.length; ++i) {
      const changed = (cells[i] === "1") !== (before[i] === "1");
      const name = (classOfCell[Number(cells[i])] ?? "unseen") + (changed ? " changed" : "");
      const shape = this.shapes.get(`${prefix}${String(i)}`);
      if (shape?.getAttribute("class") !== name) shape?.setAttribute("class", name);
    }
  }
}
