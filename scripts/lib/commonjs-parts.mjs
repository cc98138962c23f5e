import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

/** How the files begin that only other files of the bundle load. */
export const partPrefix = 'part-';

/**
 * An esbuild plugin that writes a split bundle as CommonJS, and removes the parts of earlier builds.
 * esbuild splits only ES modules, and Node's loader for those makes each start about 10 ms slower.
 */
export const commonJsParts = {
  name: 'commonjs-parts',
  setup({ esbuild, initialOptions, onEnd }) {
    const { outdir, platform, target, minifyWhitespace } = initialOptions;
    const options = {
      platform,
      target,
      minifyWhitespace,
      format: 'cjs',
      sourcemap: 'external',
      supported: { 'dynamic-import': false },
    };
    onEnd(async ({ errors, outputFiles }) => {
      if (errors.length > 0) return;
      const converted = await Promise.all(
        outputFiles.map(({ text }) => esbuild.transform(withPlainExports(text), options)),
      );
      for (const [index, { path }] of outputFiles.entries()) {
        const { code, map } = converted[index];
        writeFileSync(path, code, { mode: code.startsWith('#!') ? 0o755 : undefined });
        writeFileSync(`${path}.map`, map);
      }
      removeOldParts(outdir, new Set(outputFiles.map(({ path }) => basename(path))));
    });
  },
};

/**
 * esbuild would put two getters behind each export, and every call from another part would pay for them.
 * These exports do not follow later assignments, so ESLint forbids `export let`.
 */
function withPlainExports(code) {
  return code.replace(/export\{([^}]*)\};(?=\n\/\/# sourceMappingURL)/, (_statement, names) => {
    return `module.exports={${names.replace(/([\w$]+) as ([\w$]+)/g, '$2:$1')}};`;
  });
}

function removeOldParts(folder, current) {
  for (const name of readdirSync(folder)) {
    if (name.startsWith(partPrefix) && !current.has(basename(name, '.map'))) rmSync(join(folder, name));
  }
}
