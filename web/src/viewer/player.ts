// The time that the viewer shows, and the controls that move it.
import { button, element } from "./dom";
import { inSeconds, lastUpTo } from "./timeline";

/** A capture too short to follow in real time is stretched to this. */
const shortestPlayMs = 3000;

export interface Span {
  start: number;
  end: number;
}

export class Player {
  readonly controls: HTMLElement;
  private time: number;
  private animation: number | undefined;
  private readonly clock = element("span", { id: "time" });
  private readonly slider = element("input", { id: "slider", type: "range", "aria-label": "Time" });
  private readonly toggle = button("Play", this.playOrPause.bind(this), { id: "play" });

  constructor(
    private readonly span: Span,
    private readonly frameTimes: number[],
    private readonly onTime: (time: number) => void,
  ) {
    this.time = span.start;
    this.slider.max = String(span.end - span.start);
    this.slider.addEventListener("input", () => {
      this.seek(span.start + Number(this.slider.value));
    });
    this.controls = element(
      "div",
      { id: "controls" },
      button("‹", this.step.bind(this, -1), { "aria-label": "Previous frame" }),
      this.toggle,
      button("›", this.step.bind(this, 1), { "aria-label": "Next frame" }),
      this.slider,
      this.clock,
    );
  }

  get now(): number {
    return this.time;
  }

  seek(time: number): void {
    this.pause();
    this.moveTo(time);
  }

  step(frames: number): void {
    const index = lastUpTo(this.frameTimes, this.time) + frames;
    this.seek(this.frameTimes[Math.max(index, 0)] ?? this.span.end);
  }

  pause(): void {
    if (this.animation !== undefined) cancelAnimationFrame(this.animation);
    this.animation = undefined;
    this.toggle.textContent = "Play";
  }

  private playOrPause(): void {
    if (this.animation !== undefined) {
      this.pause();
      return;
    }
    const { start, end } = this.span;
    const from = this.time < end ? this.time : start;
    const since = performance.now();
    const nsPerMs = Math.min(1e6, (end - start) / shortestPlayMs);
    const tick = (): void => {
      this.moveTo(Math.round(from + (performance.now() - since) * nsPerMs));
      if (this.time < end) this.animation = requestAnimationFrame(tick);
      else this.pause();
    };
    this.toggle.textContent = "Pause";
    tick();
  }

  private moveTo(time: number): void {
    this.time = Math.min(Math.max(time, this.span.start), this.span.end);
    this.slider.value = String(this.time - this.span.start);
    this.slider.setAttribute("aria-valuetext", inSeconds(this.time));
    this.clock.textContent = inSeconds(this.time);
    this.onTime(this.time);
  }
}
