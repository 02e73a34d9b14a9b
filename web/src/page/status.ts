// What the page is doing, how far it has come, and why it failed.
import { byId } from "../viewer/dom";

export class Status {
  private readonly busy = byId("busy", HTMLElement);
  private readonly doing = byId("doing", HTMLElement);
  private readonly bar = byId("progress", HTMLProgressElement);
  private readonly problem = byId("error", HTMLElement);

  start(doing: string): void {
    this.doing.textContent = doing;
    this.bar.removeAttribute("value");
    this.busy.hidden = false;
  }

  advance(share: number): void {
    this.bar.value = Math.min(share, 1);
  }

  finish(): void {
    this.busy.hidden = true;
  }

  /** An empty message clears the last one. */
  report(message: string): void {
    this.problem.textContent = message;
  }
}
