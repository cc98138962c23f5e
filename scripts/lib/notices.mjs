import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readJson, root } from './project.mjs';

const packageFolderPattern = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const licenceFilePattern = /^((mit-)?licen[cs]e|copying|notice)/i;
const licenceLinks = { 'CC-BY-4.0': 'https://creativecommons.org/licenses/by/4.0/' };
const divider = `\n\n${'='.repeat(80)}\n\n`;

/** The licences of the packages that these bundled files come from. `isBrief` links to a licence that allows that. */
export function noticesFor(bundledFiles, { isBrief = false } = {}) {
  const folders = bundledFiles
    .filter((file) => !file.startsWith('(disabled):'))
    .flatMap((file) => packageFolderPattern.exec(file) ?? []);
  const notices = new Set([...new Set(folders)].map((folder) => noticeOf(resolve(root, folder), isBrief)));
  const introduction =
    'Pointee bundles these packages, unchanged. The source of each is at the address given.';
  return [introduction, ...[...notices].sort()].join(divider) + '\n';
}

function noticeOf(folder, isBrief) {
  const { name, version, license, author, repository, homepage } = readJson(join(folder, 'package.json'));
  const texts = readdirSync(folder)
    .filter((file) => licenceFilePattern.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (!license && texts.length === 0) throw new Error(`${name} is bundled but states no licence`);
  const facts = [`${name} ${version}`, license, repository?.url ?? repository ?? homepage];
  const link = isBrief && licenceLinks[license];
  const terms = link ? [`By ${author?.name ?? author}. Licensed, with no warranty, under ${link}`] : texts;
  return [facts.filter(Boolean).join('\n'), ...terms].join('\n\n');
}
