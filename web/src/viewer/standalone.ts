// The script of the HTML that `vfdtool render` writes.
import { byId, element } from "./dom";
import { Timeline } from "./timeline";
import { Viewer } from "./viewer";

const timeline = new Timeline(byId("records", HTMLScriptElement).text);
const root = byId("viewer", HTMLElement);
const svg = root.querySelector("svg");
if (svg) {
  const viewer = new Viewer(root, svg, timeline);
  document.onkeydown = viewer.onKey.bind(viewer);
}
const doubts = timeline.setup?.guess?.doubts.map((doubt) => `Not sure: ${doubt}`) ?? [];
const notes = [...doubts, ...timeline.notes].map((note) => element("li", {}, note));
root.after(element("ul", { id: "notes", class: "warning" }, ...notes));
