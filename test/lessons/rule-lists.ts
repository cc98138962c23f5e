// The lists of rules in the manifest and in the project file's schema, which `npm run docs:rules` keeps current.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import { format, resolveConfig } from 'prettier';
import { root } from '../../scripts/lib/project.mjs';
import { rules } from '../../server/src/rules/catalogue';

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

const setting = ['contributes', 'configuration', 'properties', 'pointee.rules'];

const valuesByFile: Record<string, [keys: string[], value: unknown][]> = {
  'package.json': [
    [[...setting, 'markdownDescription'], settingDescription],
    [[...setting, 'properties'], levelOfEachRule],
  ],
  'schema/pointee.schema.json': [[['properties', 'rules', 'properties'], levelOfEachRule]],
};

export function readRuleLists(): Promise<GeneratedFile[]> {
  return Promise.all(
    Object.entries(valuesByFile).map(async ([name, values]) => {
      const path = join(root, name);
      const text = readFileSync(path, 'utf8');
      const edited = values.reduce(
        (json, [keys, value]) => applyEdits(json, modify(json, keys, value, {})),
        text,
      );
      return {
        path,
        text,
        currentText: await format(edited, { ...(await resolveConfig(path)), filepath: path }),
      };
    }),
  );
}
