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

const places = {
  'package.json': ['contributes', 'configuration', 'properties', 'pointee.rules', 'properties'],
  'schema/pointee.schema.json': ['properties', 'rules', 'properties'],
};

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

export function readRuleLists(): Promise<GeneratedFile[]> {
  return Promise.all(
    Object.entries(places).map(async ([name, keys]) => {
      const path = join(root, name);
      const text = readFileSync(path, 'utf8');
      const edited = applyEdits(text, modify(text, keys, levelOfEachRule, {}));
      return {
        path,
        text,
        currentText: await format(edited, { ...(await resolveConfig(path)), filepath: path }),
      };
    }),
  );
}
