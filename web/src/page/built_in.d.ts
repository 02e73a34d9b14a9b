// What build.js puts in the page.
declare const WORKER_SCRIPT: string;
declare const WASM_BASE64: string;
declare const SAMPLE: { name: string; content: string };
