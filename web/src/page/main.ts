import { byId } from "../viewer/dom";
import { readCatalog } from "./catalog";
import { DecodeTab } from "./decode_tab";
import { sortFiles } from "./display_chooser";
import { EncodeTab } from "./encode_tab";
import { Library, messageOf } from "./library";
import { Tabs } from "./tabs";

async function start(): Promise<{ decode: DecodeTab; encode: EncodeTab }> {
  const library = new Library();
  const catalog = await readCatalog(library);
  const decode = new DecodeTab(library, catalog);
  const encode = new EncodeTab(catalog);
  new Tabs((panel) => {
    if (panel === "encode") void encode.refresh();
  });
  const label = `${SAMPLE.name}, a simulated sample`;
  void decode.open({ captures: [new File([SAMPLE.content], SAMPLE.name)], displays: [] }, label);
  return { decode, encode };
}

const started = start();
started.catch((error: unknown) => {
  byId("busy", HTMLElement).hidden = true;
  byId("error", HTMLElement).textContent =
    `This browser cannot run the decoder: ${messageOf(error)}. It needs WebAssembly with SIMD and exceptions.`;
});

async function open(files: File[]): Promise<void> {
  if (files.length === 0) return;
  const { decode, encode } = await started;
  const opened = await sortFiles(files);
  encode.open(opened);
  if (!byId("encode", HTMLElement).hidden && opened.captures.length === 0) return encode.refresh();
  byId("decode-tab", HTMLElement).click();
  return decode.open(opened);
}

const input = byId("file", HTMLInputElement);
input.addEventListener("change", () => {
  void open([...(input.files ?? [])]);
  // So that the same file can be chosen again, after a new capture.
  input.value = "";
});
document.addEventListener("dragover", (event) => {
  event.preventDefault();
});
document.addEventListener("drop", (event) => {
  event.preventDefault();
  void open([...(event.dataTransfer?.files ?? [])]);
});
