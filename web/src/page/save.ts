import { element } from "../viewer/dom";

const timeToStartMs = 60_000;

export function save(name: string, content: BlobPart): void {
  const address = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href: address, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(address);
  }, timeToStartMs);
}
