// usage: node build.js viewer OUTPUT.js
//        node build.js page BUILD_FOLDER OUTPUT.html
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const web = fileURLToPath(new URL(".", import.meta.url));
const read = (...path) => readFileSync(resolve(web, ...path), "utf8");

function bundle(entry, options) {
  const settings = { bundle: true, write: false, target: "es2022", absWorkingDir: web };
  return buildSync({ entryPoints: [entry], ...settings, ...options }).outputFiles[0].text;
}

// The library embeds this, so that building it needs no Node.
function viewer() {
  const banner = { js: "// Built from web/src/viewer by `npm run viewer`; edit that instead." };
  return bundle("src/viewer/standalone.ts", { banner });
}

function licences() {
  const credits =
    "This page includes {fmt} (Victor Zverovich, MIT licence), JSON for Modern C++ (Niels Lohmann, " +
    "MIT licence), Highway (Google, Apache licence 2.0), the runtime of Emscripten (its authors, " +
    "MIT licence), and pako:";
  const text = [read("../LICENSE"), credits, read("node_modules/pako/LICENSE")].join("\n\n");
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

function page(folder) {
  const alias = { vfdproto: resolve(folder, "vfdproto.js") };
  const sample = "cd-player.vcd";
  const define = {
    WORKER_SCRIPT: JSON.stringify(bundle("src/worker/main.ts", { minify: true, alias })),
    WASM_BASE64: JSON.stringify(readFileSync(join(folder, "vfdproto.wasm"), "base64")),
    SAMPLE: JSON.stringify({ name: sample, content: read("../testdata", sample) }),
  };
  const script = bundle("src/page/main.ts", { minify: true, define });
  const parts = {
    hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
    style: read("../libvfdproto/data/html/viewer.css") + read("page.css"),
    version: /project\(vfdtool VERSION (\S+)/.exec(read("../CMakeLists.txt"))[1],
    licences: licences(),
    script,
  };
  return read("page.html").replace(/{{(\w+)}}/g, (_, name) => parts[name]);
}

const [what, ...paths] = process.argv.slice(2);
writeFileSync(paths.at(-1), { viewer, page }[what](paths[0]));
