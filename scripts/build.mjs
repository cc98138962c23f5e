// Bundles into dist/. Usage: build.mjs [--watch] [cli] [extension] [webview] [player]; with no name, all of them.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { commonJsParts, partPrefix } from './lib/commonjs-parts.mjs';
import { noticesFor } from './lib/notices.mjs';
import { playerPage } from './lib/player-page.mjs';
import { fail, installMissingDependencies, root } from './lib/project.mjs';
import { trimMermaid } from './lib/trim-mermaid.mjs';

const forNode = { platform: 'node', format: 'cjs', target: 'node20', mainFields: ['module', 'main'] };

const bundles = {
  cli: {
    ...forNode,
    entryPoints: {
      cli: 'server/src/cli/launch.ts',
      main: 'server/src/cli/main.ts',
      worker: 'server/src/cli/worker.ts',
    },
    // Node parses all of a file that it loads, so what is imported late goes into files of its own.
    format: 'esm',
    splitting: true,
    chunkNames: `${partPrefix}[name]-[hash]`,
    // Names stay, so that stack traces can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    sourcemap: 'inline',
    write: false,
    plugins: [commonJsParts],
  },
  extension: { ...forNode, entryPoints: { extension: 'client/src/extension.ts' }, external: ['vscode'] },
  webview: {
    entryPoints: { webview: 'client/src/webview/main.ts' },
    platform: 'browser',
    format: 'iife',
    target: 'chrome122',
    minify: true,
    sourcemap: false,
    loader: { '.ttf': 'file' },
    assetNames: '[name]',
    plugins: [trimMermaid],
  },
  // The page that a trace is exported in. Its readers may have any browser.
  player: {
    entryPoints: { player: 'client/src/webview/player/main.ts' },
    platform: 'browser',
    format: 'iife',
    target: ['chrome120', 'firefox121', 'safari17'],
    minify: true,
    sourcemap: false,
    write: false,
    loader: { '.svg': 'dataurl' },
    plugins: [playerPage],
  },
};

/** The server reads these only when it first needs them. */
const loadedLate = [
  'node_modules/@wasm-fmt/gofmt/gofmt.wasm',
  'node_modules/web-tree-sitter/web-tree-sitter.cjs',
  'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  'node_modules/tree-sitter-go/tree-sitter-go.wasm',
];

const { values, positionals } = parseArgs({
  options: { watch: { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !(name in bundles));
if (unknown) fail(`There is no bundle "${unknown}". Choose from: ${Object.keys(bundles).join(', ')}.`);

installMissingDependencies();
const esbuild = await import('esbuild');
const dist = join(root, 'dist');
const common = { absWorkingDir: root, outdir: dist, bundle: true, sourcemap: true, metafile: true };
const names = new Set(positionals.length > 0 ? positionals : Object.keys(bundles));
// The command line reads the player's page.
if (names.has('cli')) names.add('player');
const chosen = [...names].map((name) => ({ ...common, ...bundles[name] }));

mkdirSync(dist, { recursive: true });
for (const file of loadedLate) copyFileSync(join(root, file), join(dist, basename(file)));
await (values.watch ? watch() : build());

async function build() {
  // esbuild has already printed the errors.
  const results = await Promise.all(chosen.map(esbuild.build)).catch(() => fail('The build failed.'));
  if (positionals.length > 0) return;
  const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
  writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), noticesFor([...inputs, ...loadedLate]));
}

/** The task in .vscode/tasks.json waits for the two lines that this prints. */
async function watch() {
  let running = 0;
  const progress = {
    name: 'progress',
    setup(builder) {
      builder.onStart(() => {
        if (running++ === 0) console.log('[watch] build started');
      });
      builder.onEnd(() => {
        if (--running === 0) console.log('[watch] build finished');
      });
    },
  };
  const contexts = await Promise.all(
    chosen.map((options) => esbuild.context({ ...options, plugins: [...(options.plugins ?? []), progress] })),
  );
  await Promise.all(contexts.map((context) => context.watch()));
}
