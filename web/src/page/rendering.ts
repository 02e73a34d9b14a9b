// Takes the records and the picture out of the HTML that the library's `render` writes.
import { Timeline } from "../viewer/timeline";

export interface Rendering {
  timeline: Timeline;
  svg: SVGElement;
}

/** The library escapes every "<" of a user's text, so no mark can be forged. */
export function readRendering(html: string): Rendering {
  const [recordsStart, pictureEnd] = ['id="records">', "</svg>"];
  const start = html.indexOf(recordsStart) + recordsStart.length;
  const end = html.indexOf("</script>", start);
  const picture = html.slice(
    html.indexOf("<svg", end),
    html.indexOf(pictureEnd, end) + pictureEnd.length,
  );
  const svg = new DOMParser().parseFromString(picture, "image/svg+xml").documentElement;
  if (!(svg instanceof SVGElement)) throw new Error("the picture cannot be drawn");
  return { timeline: new Timeline(html.slice(start, end)), svg };
}
