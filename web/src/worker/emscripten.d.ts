// The script that Emscripten writes beside the WebAssembly; build.js supplies it.
declare module "vfdproto" {
  export interface Library {
    HEAPU8: Uint8Array;
    HEAPU32: Uint32Array;
    FS: {
      mkdir(path: string): void;
      chdir(path: string): void;
      writeFile(path: string, content: string): void;
      unlink(path: string): void;
    };
    UTF8ToString(address: number): string;
    allocateUTF8(text: string): number;
    _malloc(size: number): number;
    _free(address: number): void;
    _vfdproto_run(request: number, input: number, size: number): number;
    _vfdproto_result_status(result: number): number;
    _vfdproto_result_output(result: number, size: number): number;
    _vfdproto_result_messages(result: number): number;
    _vfdproto_result_error(result: number): number;
    _vfdproto_result_free(result: number): void;
  }

  export default function createLibrary(settings: {
    files: unknown;
    zlib: unknown;
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance) => void,
    ): object;
  }): Promise<Library>;
}
