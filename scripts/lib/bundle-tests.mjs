// Under tsx, each test file loads the source module by module and calls every import through a getter.
// Bundled, the same tests take about 30% less time.
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './project.mjs';

const outbase = join(root, 'test');
const outdir = join(root, 'test-results', 'bundles');

/** A module finds its fixtures from where its source is, not from where the bundle is. */
const keepLocations = {
  name: 'keep-locations',
  setup(build) {
    build.onLoad({ filter: /\.(ts|mjs)$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!/__dirname|__filename|import\.meta\.url|require\.resolve/.test(source)) return undefined;
      const filename = JSON.stringify(path);
      const contents = source
        .replaceAll('__dirname', () => JSON.stringify(dirname(path)))
        .replaceAll('__filename', () => filename)
        .replaceAll('import.meta.url', () => JSON.stringify(pathToFileURL(path).href))
        .replaceAll('require.resolve', () => `require('node:module').createRequire(${filename}).resolve`);
      return { contents, loader: 'ts' };
    });
  },
};

/** Gives the paths of the bundles, one for each test file. */
export async function bundleTests(files) {
  const { build } = await import('esbuild');
  rmSync(outdir, { recursive: true, force: true });
  await build({
    absWorkingDir: root,
    entryPoints: files,
    outbase,
    outdir,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    packages: 'external',
    platform: 'node',
    plugins: [keepLocations],
    logLevel: 'silent',
  });
  return files.map((file) => join(outdir, relative(outbase, join(root, file))).replace(/\.ts$/, '.cjs'));
}
