// Every list of rules outside the catalogue, which `npm run docs:rules` keeps current.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import { format, resolveConfig } from 'prettier';
import { root } from '../../scripts/lib/project.mjs';
import { rules } from '../../server/src/rules/catalogue';
import type { Category } from '../../server/src/rules/rule';

export interface GeneratedFile {
  readonly path: string;
  readonly text: string;
  readonly currentText: string;
}

const levelOfEachRule = Object.fromEntries(
  rules.map(({ id, severity, summary }) => [
    id,
    {
      description: `${summary.replaceAll('`', '')}.`,
      type: 'string',
      enum: ['off', 'hint', 'warning'],
      default: severity,
    },
  ]),
);

/** The settings editor shows a property's description only in a drop-down list, so the setting's own has them all. */
const settingDescription = [
  "The level of each rule that should differ from its usual one. A project's `.pointee.json` overrides this.\n",
  ...rules.map(
    ({ id, severity, summary }) =>
      `- [${id}](command:pointee.explainRule?%5B%22${id}%22%5D) (${severity}): ${summary}.`,
  ),
].join('\n');

const goplsSources = Object.fromEntries(
  rules.flatMap((rule) => (rule.goplsSources ? [[rule.id, rule.goplsSources]] : [])),
);

const setting = ['contributes', 'configuration', 'properties', 'pointee.rules'];

const valuesByFile: Record<string, [keys: string[], value: unknown][]> = {
  'package.json': [
    [[...setting, 'markdownDescription'], settingDescription],
    [[...setting, 'properties'], levelOfEachRule],
  ],
  'schema/pointee.schema.json': [[['properties', 'rules', 'properties'], levelOfEachRule]],
  'client/src/gopls-sources.json': [[['sourcesByRule'], goplsSources]],
};

const headings: Record<Category, string> = {
  'lost writes': '## Lost writes\n\nThe code changes a copy, and the original stays as it was.',
  aliasing: '## Aliasing\n\nTwo names share memory when they should not, or stop sharing when they should.',
  nil: '## Nil',
  addresses: '## Code that needs an address',
  advice: '## Advice',
};

export function readRuleLists(): Promise<GeneratedFile[]> {
  const settings = Object.entries(valuesByFile).map(([name, values]) =>
    generate(name, (text) =>
      values.reduce((json, [keys, value]) => applyEdits(json, modify(json, keys, value, {})), text),
    ),
  );
  const sections = Object.entries(headings).map(
    ([category, heading]) => `${heading}\n\n${tableOf(category)}`,
  );
  const index = generate('docs/rules.md', (text) => text.replace(/^## .*/ms, () => sections.join('\n\n')));
  const levels = generate('server/src/rules/levels.ts', (text) =>
    text.replace(
      /new Map.*/s,
      `new Map(${JSON.stringify(rules.map(({ id, severity }) => [id, severity]))});`,
    ),
  );
  return Promise.all([...settings, index, levels]);
}

function tableOf(category: string): string {
  const rows = rules
    .filter((rule) => rule.category === category)
    .map(
      ({ id, severity, summary }) =>
        `| [${id}](../server/src/rules/${id}/README.md) | ${severity} | ${summary} |`,
    );
  return ['| rule | level | the mistake |', '| - | - | - |', ...rows].join('\n');
}

async function generate(name: string, update: (text: string) => string): Promise<GeneratedFile> {
  const path = join(root, name);
  const text = readFileSync(path, 'utf8');
  const currentText = await format(update(text), { ...(await resolveConfig(path)), filepath: path });
  return { path, text, currentText };
}
