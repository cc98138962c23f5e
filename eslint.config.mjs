import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A folder of server/src may import only the folders before it. */
const layers = [
  'base',
  'protocol',
  'syntax',
  'workspace',
  'types',
  'library',
  'ir',
  'flow',
  'escape',
  'trace',
  'diagram',
  'wording',
  'edit',
  'rules',
  'refactor',
  'explain',
  'service',
  'overview',
  'panel',
  'host',
  'lsp',
  'cli',
];

/** Modules that only some layers may know. */
const confined = [
  { regex: '^node:', to: ['host', 'lsp', 'cli'] },
  { regex: '^vscode', to: ['lsp'] },
];

function laterLayers(layer) {
  return layers.slice(layers.indexOf(layer) + 1).map((later) => ({
    regex: `^(\\.\\./)+${later}/`,
    message: `${layer} comes before ${later} and must not import it.`,
  }));
}

function foreignModules(layer) {
  return confined
    .filter(({ to }) => !to.includes(layer))
    .map(({ regex, to }) => ({ regex, message: `Only ${to.join(', ')} may import this.` }));
}

function forbidImports(files, patterns) {
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist/', '.vscode-test/', 'test-results/'] },
  js.configs.recommended,
  typescript.configs.strict,
  typescript.configs.stylistic,
  { rules: { curly: ['error', 'multi-line'], eqeqeq: 'error', 'no-nested-ternary': 'error' } },
  {
    files: ['client/src/**', 'server/src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['server/src/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ExportNamedDeclaration > VariableDeclaration[kind="let"]',
          message: 'Another part of the bundle would not see it change: see scripts/lib/commonjs-parts.mjs.',
        },
      ],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['**/*.mjs'],
    languageOptions: {
      globals: { console: 'readonly', process: 'readonly', URL: 'readonly', URLSearchParams: 'readonly' },
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { globals: { process: 'readonly', require: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  layers.map((layer) =>
    forbidImports(`server/src/${layer}/**`, [...laterLayers(layer), ...foreignModules(layer)]),
  ),
  // Both ends must turn a URI into the same path, and both use Node for that.
  forbidImports('server/src/protocol/uris.ts', laterLayers('protocol')),
  forbidImports('client/src/**', [
    { regex: '/server/src/(?!protocol/)', message: 'The client shares only protocol/ with the server.' },
  ]),
);
