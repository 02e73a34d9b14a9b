// Built from web/src/viewer by `npm run viewer`; edit that instead.
"use strict";
(() => {
  // src/viewer/dom.ts
  function element(tag, attributes = {}, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }
  function button(label, action, attributes = {}) {
    const made = element("button", { type: "button", ...attributes }, label);
    made.addEventListener("click", action);
    return made;
  }
  function byId(id, kind) {
    const found = document.getElementById(id);
    if (!(found instanceof kind)) throw new Error(`the page lacks #${id}`);
    return found;
  }

  // src/viewer/timeline.ts
  var TimedRecords = class {
    times = [];
    lines = [];
    add(line) {
      const key = '"time_ns":';
      this.times.push(parseInt(line.slice(line.indexOf(key) + key.length), 10));
      this.lines.push(line);
    }
    at(index) {
      const line = this.lines[index];
      return line === void 0 ? void 0 : JSON.parse(line);
    }
    timeOfFirst(test) {
      return this.times[this.lines.findIndex((line) => test(JSON.parse(line)))];
    }
  };
  var Timeline = class {
    scenes = new TimedRecords();
    transfers = new TimedRecords();
    /** Absent if frames were drawn, and not a capture. */
    setup;
    keys = [];
    notes = [];
    /** `json` is a list with a record to a line. The first key of each tells its kind. */
    constructor(json) {
      for (const line of json.trim().slice(1, -1).split(",\n")) {
        const record = line.trimStart();
        if (record.startsWith('{"transfer"')) this.transfers.add(record);
        else if (record.startsWith('{"frame"')) this.scenes.add(record);
        else Object.assign(this, JSON.parse(record));
      }
    }
    /** The time of the first frame that is lit, or else of the first. */
    get opening() {
      return this.scenes.timeOfFirst((scene) => scene.lit) ?? this.scenes.times[0];
    }
  };
  function lastUpTo(times, time) {
    let low = 0;
    for (let high = times.length; low < high; ) {
      const middle = low + high >> 1;
      if ((times[middle] ?? Infinity) <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
  function inSeconds(nanoseconds) {
    return `${(nanoseconds / 1e9).toFixed(6)} s`;
  }

  // src/viewer/event_list.ts
  var reach = 60;
  var EventList = class {
    constructor(events, seek) {
      this.events = events;
      this.seek = seek;
      const { name, times } = events;
      this.rows = element("div", {
        class: "rows",
        role: "listbox",
        tabindex: "0",
        "aria-label": name
      });
      this.rows.addEventListener("keydown", (event) => {
        this.onKey(event);
      });
      const heading = element("h2", {}, `${name} `, this.place);
      this.section = element("section", { id: name.toLowerCase() }, heading, this.rows);
      this.section.hidden = times.length === 0;
    }
    events;
    seek;
    section;
    place = element("span", { class: "quiet" });
    rows;
    first = -1;
    current = -2;
    show(time) {
      const { times } = this.events;
      const current = lastUpTo(times, time);
      if (current === this.current) return;
      this.current = current;
      this.place.textContent = `${String(current + 1)} of ${String(times.length)}`;
      const first = Math.max(0, (Math.floor(current / reach) - 1) * reach);
      if (first !== this.first) {
        this.first = first;
        const near = times.slice(first, first + 3 * reach);
        this.rows.replaceChildren(...near.map((at, i) => this.row(first + i, at)));
      }
      this.rows.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
      const row = this.rows.children[current - first];
      if (!(row instanceof HTMLElement)) return;
      row.setAttribute("aria-selected", "true");
      this.rows.setAttribute("aria-activedescendant", row.id);
      const lowest = row.offsetTop + 2 * row.offsetHeight - this.rows.clientHeight;
      this.rows.scrollTop = Math.min(Math.max(this.rows.scrollTop, lowest), row.offsetTop);
    }
    row(index, time) {
      const row = element(
        "div",
        { role: "option", id: `${this.section.id}-${String(index)}` },
        element("span", { class: "quiet" }, inSeconds(time)),
        element("span", {}, ...this.events.cellsOf(index))
      );
      row.addEventListener("click", () => {
        this.seek(time);
      });
      return row;
    }
    onKey(event) {
      const { times } = this.events;
      const before = lastUpTo(times, (times[this.current] ?? -Infinity) - 1);
      const target = {
        ArrowUp: before,
        ArrowDown: this.current + 1,
        PageUp: before - 9,
        PageDown: this.current + 10,
        Home: 0,
        End: times.length
      }[event.key];
      if (target === void 0) return;
      event.preventDefault();
      this.seek(times[Math.min(Math.max(target, 0), times.length - 1)] ?? 0);
    }
  };

  // src/viewer/picture.ts
  var classOfCell = ["", "on", "on dim", "on dimmer", "on dimmest", "on steady"];
  var Picture = class {
    constructor(svg2) {
      this.svg = svg2;
      for (const shape of svg2.querySelectorAll(".lamps > *")) this.shapes.set(shape.id, shape);
    }
    svg;
    shapes = /* @__PURE__ */ new Map();
    show(scene, before) {
      this.paint("L", scene.lamps, scene.lamps);
      this.paint("B", scene.bits, before?.bits ?? scene.bits);
      this.svg.style.setProperty("--glow", String(scene.glow));
      this.svg.querySelector("title")?.replaceChildren(`${scene.frame.text ?? ""}  ${scene.caption}`);
    }
    paint(prefix, cells, before) {
      for (let i = 0; i < cells.length; ++i) {
        const changed = cells[i] === "1" !== (before[i] === "1");
        const name = (classOfCell[Number(cells[i])] ?? "unseen") + (changed ? " changed" : "");
        const shape = this.shapes.get(`${prefix}${String(i)}`);
        if (shape?.getAttribute("class") !== name) shape?.setAttribute("class", name);
      }
    }
  };

  // src/viewer/player.ts
  var shortestPlayMs = 3e3;
  var Player = class {
    constructor(span, frameTimes, onTime) {
      this.span = span;
      this.frameTimes = frameTimes;
      this.onTime = onTime;
      this.time = span.start;
      this.slider.max = String(span.end - span.start);
      this.slider.addEventListener("input", () => {
        this.seek(span.start + Number(this.slider.value));
      });
      this.controls = element(
        "div",
        { id: "controls" },
        button("\u2039", this.step.bind(this, -1), { "aria-label": "Previous frame" }),
        this.toggle,
        button("\u203A", this.step.bind(this, 1), { "aria-label": "Next frame" }),
        this.slider,
        this.clock
      );
    }
    span;
    frameTimes;
    onTime;
    controls;
    time;
    animation;
    clock = element("span", { id: "time" });
    slider = element("input", { id: "slider", type: "range", "aria-label": "Time" });
    toggle = button("Play", this.playOrPause.bind(this), { id: "play" });
    get now() {
      return this.time;
    }
    seek(time) {
      this.pause();
      this.moveTo(time);
    }
    step(frames) {
      const index = lastUpTo(this.frameTimes, this.time) + frames;
      this.seek(this.frameTimes[Math.max(index, 0)] ?? this.span.end);
    }
    pause() {
      if (this.animation !== void 0) cancelAnimationFrame(this.animation);
      this.animation = void 0;
      this.toggle.textContent = "Play";
    }
    playOrPause() {
      if (this.animation !== void 0) {
        this.pause();
        return;
      }
      const { start, end } = this.span;
      const from = this.time < end ? this.time : start;
      const since = performance.now();
      const nsPerMs = Math.min(1e6, (end - start) / shortestPlayMs);
      const tick = () => {
        this.moveTo(Math.round(from + (performance.now() - since) * nsPerMs));
        if (this.time < end) this.animation = requestAnimationFrame(tick);
        else this.pause();
      };
      this.toggle.textContent = "Pause";
      tick();
    }
    moveTo(time) {
      this.time = Math.min(Math.max(time, this.span.start), this.span.end);
      this.slider.value = String(this.time - this.span.start);
      this.slider.setAttribute("aria-valuetext", inSeconds(this.time));
      this.clock.textContent = inSeconds(this.time);
      this.onTime(this.time);
    }
  };

  // src/viewer/viewer.ts
  function sceneCells(scene) {
    const text = scene?.frame.text;
    return [
      element("b", {}, typeof text === "string" ? text.replace(/^.*$/gm, "[$&]") : ""),
      ` ${scene?.caption ?? ""}`
    ];
  }
  function transferCells(transfer) {
    const bus = transfer?.bus === void 0 ? "" : `${transfer.bus}: `;
    const content = transfer?.bytes ?? transfer?.bits ?? "";
    return [element("b", {}, bus + content), ` ${transfer?.meaning ?? ""}`];
  }
  var Viewer = class {
    /** Fills `root`, and opens on the first frame that is lit. */
    constructor(root2, svg2, timeline2, onTime) {
      this.timeline = timeline2;
      this.onTime = onTime;
      const { scenes, transfers } = timeline2;
      this.picture = new Picture(svg2);
      const ends = [scenes.times, transfers.times].flatMap((all) => [
        ...all.slice(0, 1),
        ...all.slice(-1)
      ]);
      const span = { start: Math.min(...ends), end: Math.max(...ends) };
      this.player = new Player(span, scenes.times, this.show.bind(this));
      const seek = this.player.seek.bind(this.player);
      this.lists = [
        { name: "Frames", times: scenes.times, cellsOf: (i) => sceneCells(scenes.at(i)) },
        {
          name: "Transfers",
          times: transfers.times,
          cellsOf: (i) => transferCells(transfers.at(i)?.transfer)
        }
      ].map((events) => new EventList(events, seek));
      const panel = element("div", { id: "panel" }, svg2);
      root2.replaceChildren(
        element("div", {}, panel, this.player.controls, this.text, this.caption, this.keys),
        element("div", {}, ...this.lists.map((list) => list.section))
      );
      root2.onkeydown = this.onKey.bind(this);
      seek(timeline2.opening ?? span.start);
    }
    timeline;
    onTime;
    player;
    picture;
    lists;
    text = element("pre", { id: "text" });
    caption = element("p", { id: "caption", class: "quiet" });
    keys = element("p", { id: "keys" });
    shownIndex;
    onKey(event) {
      const frames = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (frames === void 0 || event.altKey || event.metaKey || event.defaultPrevented) return;
      event.preventDefault();
      this.player.step(frames);
    }
    show(time) {
      for (const list of this.lists) list.show(time);
      this.onTime?.(time);
      const index = lastUpTo(this.timeline.scenes.times, time);
      if (index === this.shownIndex) return;
      this.shownIndex = index;
      const scene = this.timeline.scenes.at(index) ?? this.beforeFirstScene();
      const { text, ram, keys } = scene.frame;
      this.picture.show(scene, this.timeline.scenes.at(index - 1));
      this.text.textContent = text ?? "";
      this.caption.textContent = scene.caption + (ram ? `
RAM ${ram}` : "");
      this.showKeys(keys);
    }
    beforeFirstScene() {
      const first = this.timeline.scenes.at(0);
      return {
        frame: { time_ns: 0 },
        caption: "before the first frame",
        lit: false,
        glow: 1,
        lamps: "?".repeat(first?.lamps.length ?? 0),
        bits: "?".repeat(first?.bits.length ?? 0)
      };
    }
    showKeys(down) {
      const names = down ? [.../* @__PURE__ */ new Set([...this.timeline.keys, ...down])] : [];
      this.keys.replaceChildren(
        ...names.map((name) => element(down?.includes(name) ? "mark" : "span", {}, name))
      );
    }
  };

  // src/viewer/standalone.ts
  var timeline = new Timeline(byId("records", HTMLScriptElement).text);
  var root = byId("viewer", HTMLElement);
  var svg = root.querySelector("svg");
  if (svg) {
    const viewer = new Viewer(root, svg, timeline);
    document.onkeydown = viewer.onKey.bind(viewer);
  }
  var doubts = timeline.setup?.guess?.doubts.map((doubt) => `Not sure: ${doubt}`) ?? [];
  var notes = [...doubts, ...timeline.notes].map((note) => element("li", {}, note));
  root.after(element("ul", { id: "notes", class: "warning" }, ...notes));
})();
