/** Every runtime has this, but TypeScript declares it only with the DOM. */
declare namespace WebAssembly {
  type Exports = Record<string, unknown>;
  type Module = object;
  const Module: new (bytes: Uint8Array) => Module;
  const Instance: new (module: Module) => { readonly exports: Exports };
}
