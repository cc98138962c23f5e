/** A file of findings that a team has accepted for now, so that only new ones are reported. */
import * as v from 'valibot';
import { remember } from '../base/memo';
import { InputError } from '../workspace/errors';
import { parentOf, resolvePath } from '../workspace/paths';
import type { FileStore } from '../workspace/store';
import type { Identity } from './identity';
import { JsonFiles } from './json-file';

export interface BaselineEntry extends Identity {
  /** From the baseline's own folder. */
  readonly file: string;
}

const entryMessage = 'a finding has the strings "file", "in", "rule", "code" and "statement"';
const text = v.string(entryMessage);

const baselineSchema = v.object(
  {
    findings: v.array(
      v.object({ file: text, in: text, rule: text, code: text, statement: text }, entryMessage),
      'expected a list of findings',
    ),
  },
  'expected a baseline, as `pointee check --write-baseline` writes it',
);

export class Baselines {
  private readonly files: JsonFiles<{ findings: BaselineEntry[] }>;
  private readonly byFolder = new WeakMap<readonly BaselineEntry[], Map<string, BaselineEntry[]>>();

  constructor(store: FileStore) {
    this.files = new JsonFiles(store, baselineSchema);
  }

  /** Undefined if there is no such file. Throws InputError. */
  entriesIn(baseline: string): readonly BaselineEntry[] | undefined {
    return this.files.read(baseline)?.findings;
  }

  /** Those of the Go file's whole folder, so that a function may move to another of its files. Throws InputError. */
  entriesFor(baseline: string, path: string): readonly BaselineEntry[] {
    const entries = this.entriesIn(baseline);
    if (!entries) {
      throw new InputError(
        `the baseline ${baseline} does not exist; \`pointee check --write-baseline\` makes it`,
      );
    }
    const folders = remember(this.byFolder, entries, () => {
      const index = new Map<string, BaselineEntry[]>();
      for (const entry of entries) {
        remember(index, parentOf(pathOfEntry(baseline, entry)), () => []).push(entry);
      }
      return index;
    });
    return folders.get(parentOf(path)) ?? [];
  }
}

export function pathOfEntry(baseline: string, { file }: BaselineEntry): string {
  return resolvePath(parentOf(baseline), file);
}

/** One finding a line, in an order that owes nothing to line numbers, so that a diff shows just what came and went. */
export function baselineText(entries: readonly BaselineEntry[]): string {
  const lines = entries.map(({ file, in: declaration, rule, code, statement }) => {
    const fields = Object.entries({ file, in: declaration, rule, code, statement });
    return `    { ${fields.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(', ')} }`;
  });
  const list = lines.length > 0 ? `[\n${lines.sort().join(',\n')}\n  ]` : '[]';
  return `{\n  "version": 1,\n  "findings": ${list}\n}\n`;
}
