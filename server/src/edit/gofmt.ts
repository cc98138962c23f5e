import { format } from '@wasm-fmt/gofmt/gofmt_binding.js';

let readBytes: (() => Uint8Array) | undefined;
let compiled: WebAssembly.Module | undefined;
let spare: WebAssembly.Exports | undefined;

/** The formatter never frees memory, so an instance serves only until it has this much. */
const MOST_BYTES = 16_000_000;

/** The host says how to read `gofmt.wasm`. It is not read before the first fix. */
export function provideGofmt(read: () => Uint8Array): void {
  readBytes = read;
}

/** Formats a file or a run of declarations. Undefined when it does not parse, or nests too deeply. */
export function gofmt(source: string): string | undefined {
  const instance = spare ?? freshInstance();
  // It does not survive a trap.
  spare = undefined;
  try {
    const formatted = format(instance, source);
    if ((instance.memory as { buffer: ArrayBuffer }).buffer.byteLength < MOST_BYTES) spare = instance;
    return formatted;
  } catch {
    return undefined;
  }
}

function freshInstance(): WebAssembly.Exports {
  if (!readBytes) throw new Error('The host has not provided gofmt.wasm.');
  compiled ??= new WebAssembly.Module(new Uint8Array(readBytes()));
  const { exports } = new WebAssembly.Instance(compiled);
  (exports._initialize as () => void)();
  return exports;
}
