// The files that carry a result over to the command line.
import type { Request, Result } from "../messages";
import { byId } from "../viewer/dom";
import type { BoardFile, Setup } from "../viewer/timeline";
import { keysOf } from "./capture";
import { save } from "./save";
import type { Settings } from "./settings";

export interface Decoded {
  stem: string;
  settings: Settings;
  setup: Setup;
  commandLines: string[];
}

/** Runs a request on the capture, and hands on its result if there is one. */
export type Produce = (doing: string, request: Request, use: (result: Result) => void) => void;

/** With the pins in it, so that --board alone reads the capture. */
function boardFileOf({ board, read_with: { pins } }: Setup): BoardFile {
  const [first, ...rest] = board.chips;
  if (!first || !pins) return board;
  // On the first chip of a cascade, "dout" would mean that chip's own.
  const own = Object.entries(pins).filter(([role]) => role !== "dout" || rest.length === 0);
  return { ...board, chips: [{ ...first, pins: Object.fromEntries(own) }, ...rest] };
}

export function offerDownloads(
  { stem, settings, setup, commandLines }: Decoded,
  produce: Produce,
): void {
  const offerOutput = (kind: string, request: Request): void => {
    byId(`save-${kind}`, HTMLElement).onclick = () => {
      produce(`Writing the ${kind}`, request, ({ output }) => {
        save(`${stem}.${kind}.json`, output);
      });
    };
  };
  // Frames say whether they rest on a guess, and a golden must not need one.
  offerOutput("frames", { command: "decode", ...settings });
  offerOutput("golden", { command: "golden", ...keysOf(setup) });

  const board = `${JSON.stringify(boardFileOf(setup), null, 2)}\n`;
  byId("save-board", HTMLElement).onclick = save.bind(null, `${stem}.board.json`, board);
  const script = commandLines.join("\n");
  byId("command", HTMLElement).textContent = script;
  byId("save-command", HTMLElement).onclick = save.bind(null, `${stem}.command.txt`, `${script}\n`);
}
