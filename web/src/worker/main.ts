// Runs one request of the C interface for each message.
import createLibrary, { type Library } from "vfdproto";
import type { Job, Reply, Request, Result, Warning } from "../messages";
import { Files } from "./files";
import { Zlib } from "./zlib";

const folder = "/files";
const files = new Files((bytesRead) => {
  reply({ bytesRead });
});
let loaded: Promise<Library> | undefined;

function reply(message: Reply, transfer: Transferable[] = []): void {
  postMessage(message, transfer);
}

async function load(wasm: WebAssembly.Module): Promise<Library> {
  const library = await createLibrary({
    files,
    zlib: new Zlib(),
    instantiateWasm(imports, receive) {
      const instance = new WebAssembly.Instance(wasm, imports);
      receive(instance);
      return instance.exports;
    },
  });
  library.FS.mkdir(folder);
  library.FS.chdir(folder);
  return library;
}

function run(library: Library, request: Request): Result {
  const text = library.allocateUTF8(JSON.stringify(request));
  const size = library._malloc(Uint32Array.BYTES_PER_ELEMENT);
  const handle = library._vfdproto_run(text, 0, 0);
  const start = library._vfdproto_result_output(handle, size);
  const error = library._vfdproto_result_error(handle);
  const messages = library.UTF8ToString(library._vfdproto_result_messages(handle));
  const { warnings = [], notes = [] } = JSON.parse(messages) as {
    warnings?: Warning[];
    notes?: string[];
  };
  const result: Result = {
    status: library._vfdproto_result_status(handle),
    output: library.HEAPU8.slice(start, start + (library.HEAPU32[size >> 2] ?? 0)),
    warnings,
    notes,
    ...(error === 0 ? {} : { error: library.UTF8ToString(error) }),
  };
  library._vfdproto_result_free(handle);
  library._free(size);
  library._free(text);
  return result;
}

onmessage = async ({ data: job }: MessageEvent<Job>) => {
  try {
    const library = await (loaded ??= load(job.wasm));
    await files.choose(job.files);
    // Empty stand-ins answer the library when it asks whether a file exists.
    const names = new Set(job.files.map(({ file }) => file.name));
    for (const name of names) library.FS.writeFile(name, "");
    const result = run(library, job.request);
    for (const name of names) library.FS.unlink(name);
    reply({ result }, [result.output.buffer]);
  } catch (error) {
    reply({ crash: String(error) });
  }
};
