import { format } from '@wasm-fmt/gofmt/gofmt_binding.js';

let readBytes: (() => Uint8Array) | undefined;
let compiled: WebAssembly.Module | undefined;

/** The host says how to read `gofmt.wasm`. It is not read before the first fix. */
export function provideGofmt(read: () => Uint8Array): void {
  readBytes = read;
}

/** Formats a file or a run of declarations. Undefined when it does not parse, or nests too deeply. */
export function gofmt(source: string): string | undefined {
  const instance = freshInstance();
  try {
    return format(instance, source);
  } catch {
    return undefined;
  }
}

/** The formatter never frees memory and does not survive a trap, and an instance costs only 0.1 ms. */
function freshInstance(): WebAssembly.Exports {
  if (!readBytes) throw new Error('The host has not provided gofmt.wasm.');
  compiled ??= new WebAssembly.Module(new Uint8Array(readBytes()));
  const { exports } = new WebAssembly.Instance(compiled);
  (exports._initialize as () => void)();
  return exports;
}
