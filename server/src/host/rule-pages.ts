import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const relativeLinkPattern = /!?\[((?:\\.|[^\\[\]])*)\]\([\w./-]+\.(?:svg|md|go)(?:#[\w-]+)?\)/g;

/** The bundle is in dist/, and the rules' pages ship beside that in both the extension and the npm package. */
export function rulePagePath(id: string): string {
  return join(__dirname, '..', 'server', 'src', 'rules', id, 'README.md');
}

/** The page for reading where no other file is at hand: each picture and relative link becomes its text. */
export function readRulePage(id: string): string {
  const page = readFileSync(rulePagePath(id), 'utf8');
  return page.replace(relativeLinkPattern, (_link, text: string) => text.replace(/\\(.)/g, '$1'));
}
