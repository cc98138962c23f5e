import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { provideTreeSitter, type TreeSitter } from '../syntax/recover/structure';

/** Runs after web-tree-sitter's own script, which has filled `module.exports`. */
const startUp = `
  const { Parser, Language } = module.exports;
  const instantiateWasm = (imports, receive) => {
    const compiled = new WebAssembly.Module(runtime);
    receive(new WebAssembly.Instance(compiled, imports), compiled);
  };
  Parser.init({ instantiateWasm })
    .then(() => new Parser().setLanguage(Language.loadSync(new WebAssembly.Module(grammar))))
    .then((parser) => (outcome.parser = parser), (error) => (outcome.error = error));
`;

/** Tells the syntax layer how to start tree-sitter. Nothing is read until it does. */
export function locateTreeSitter(): void {
  provideTreeSitter(startTreeSitter);
}

/**
 * web-tree-sitter starts through promises, and the analysis that finds a need for it cannot wait for one. A context
 * with its own queue of promises settles them all before `runInContext` returns, on any thread.
 */
function startTreeSitter(): TreeSitter {
  const outcome: { parser?: TreeSitter; error?: unknown } = {};
  const globals = {
    module: { exports: {} },
    runtime: read('web-tree-sitter.wasm', 'web-tree-sitter/web-tree-sitter.wasm'),
    grammar: read('tree-sitter-go.wasm', 'tree-sitter-go/tree-sitter-go.wasm'),
    outcome,
    performance,
    TextDecoder,
  };
  const context = createContext(globals, { microtaskMode: 'afterEvaluate' });
  runInContext(read('web-tree-sitter.cjs', 'web-tree-sitter').toString(), context, 'web-tree-sitter.cjs');
  runInContext(`{${startUp}}`, context);
  if (!outcome.parser) throw new Error(`tree-sitter did not start: ${String(outcome.error)}`);
  return outcome.parser;
}

/** From beside the bundle or, when run from source, from its package. */
function read(name: string, inPackage: string): Buffer {
  const bundled = join(__dirname, name);
  return readFileSync(existsSync(bundled) ? bundled : createRequire(__filename).resolve(inPackage));
}
