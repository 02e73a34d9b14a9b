// The guess, the warnings and what lint found, in words.
import type { Result } from "../messages";
import { button, byId, type Child, element } from "../viewer/dom";
import { inSeconds, type Setup } from "../viewer/timeline";
import { jsonOf } from "./library";

interface Finding {
  code: string;
  message: string;
  count: number;
  time_ns?: number;
}

export function showList(id: string, items: (Child | Child[])[], ifEmpty = ""): void {
  const rows = items.map((item) => element("li", {}, ...[item].flat()));
  if (rows.length === 0 && ifEmpty !== "") rows.push(element("li", { class: "quiet" }, ifEmpty));
  byId(id, HTMLElement).replaceChildren(...rows);
}

function nameOf({ board }: Setup): string {
  const chips = board.chips.map(({ chip }) => (typeof chip === "string" ? chip : "your chip"));
  return board.name ?? (chips.join(", ") || "lamps wired straight to the channels");
}

export function showGuess(setup: Setup | undefined): void {
  const guess = setup?.guess;
  let verdict = setup ? `Read as ${nameOf(setup)}.` : "";
  if (guess) verdict += guess.sure ? " Sure of the text." : " Not sure of the text:";
  const line = byId("verdict", HTMLElement);
  line.textContent = verdict;
  line.className = guess?.sure === false ? "warning" : "";
  const others = guess?.other_buses?.map((flags) => `Another display is on ${flags}`) ?? [];
  showList("doubts", [...(guess?.doubts ?? []), ...others]);
}

export function showLint(result: Result, seek: (time: number) => void): void {
  const { findings, notes } = jsonOf(result) as { findings: Finding[]; notes: Finding[] };
  const row = ({ code, message, count, time_ns: time }: Finding, kind: string): Child[] => [
    element("b", { class: kind }, code),
    ` ${message}${count > 1 ? ` (${String(count)} times)` : ""} `,
    time === undefined ? "" : button(inSeconds(time), seek.bind(null, time), { class: "link" }),
  ];
  const rows = [
    ...findings.map((each) => row(each, "warning")),
    ...notes.map((each) => row(each, "quiet")),
  ];
  showList("lint", rows, "Nothing found.");
}
