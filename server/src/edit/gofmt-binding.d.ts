/** The package ships no types for this module, the only one that leaves instantiation to its caller. */
declare module '@wasm-fmt/gofmt/gofmt_binding.js' {
  export function format(wasm: WebAssembly.Exports, source: string): string;
}
