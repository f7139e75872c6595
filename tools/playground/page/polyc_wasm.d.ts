// The module that Emscripten writes around main/exports.cpp.
declare module 'polyc-wasm' {
  export interface Polyc {
    HEAPU8: Uint8Array;
    _polyc_request(size: number): number;
    _polyc_answer(): number;
  }

  export default function createPolyc(settings: {
    instantiateWasm(
        imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object;
    locateFile(name: string): string;
    printErr(text: string): void;
  }): Promise<Polyc>;
}
