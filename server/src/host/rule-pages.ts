import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The bundle is in dist/, and docs/ ships beside that in both the extension and the npm package. */
export function rulePagePath(id: string): string {
  return join(__dirname, '..', 'docs', 'rules', `${id}.md`);
}

export function readRulePage(id: string): string | undefined {
  const path = rulePagePath(id);
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}
