import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A folder of server/src may import only the folders before it. */
const layers = [
  'syntax',
  'workspace',
  'types',
  'ir',
  'flow',
  'trace',
  'edit',
  'rules',
  'refactor',
  'diagram',
  'explain',
  'service',
  'host',
  'lsp',
  'cli',
];

/** Modules that only some layers may know. */
const confined = [
  { regex: '^node:', to: ['host', 'lsp', 'cli'] },
  { regex: '^vscode', to: ['lsp'] },
];

function importRules(layer, position) {
  const upward = layers.slice(position + 1).map((later) => ({
    regex: `^(\\.\\./)+${later}/`,
    message: `${layer} comes before ${later} and must not import it.`,
  }));
  const foreign = confined
    .filter(({ to }) => !to.includes(layer))
    .map(({ regex, to }) => ({ regex, message: `Only ${to.join(', ')} may import this.` }));
  return {
    files: [`server/src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [...upward, ...foreign] }] },
  };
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
  layers.map(importRules),
);
