import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { provideGofmt } from '../edit/gofmt';

/** Tells the formatter where its WebAssembly is: beside the bundle or, from source, in its package. */
export function locateFormatter(): void {
  provideGofmt(() => {
    const bundled = join(__dirname, 'gofmt.wasm');
    if (existsSync(bundled)) return readFileSync(bundled);
    return readFileSync(createRequire(__filename).resolve('@wasm-fmt/gofmt/wasm'));
  });
}
