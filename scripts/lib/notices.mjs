import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readJson, root } from './project.mjs';

const packageFolderPattern = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const licenceFilePattern = /^(licen[cs]e|copying|notice)/i;
const divider = `\n\n${'='.repeat(80)}\n\n`;

/** The licences of the packages that these bundled files come from. */
export function noticesFor(bundledFiles) {
  const folders = bundledFiles
    .filter((file) => !file.startsWith('(disabled):'))
    .flatMap((file) => packageFolderPattern.exec(file) ?? []);
  const notices = new Set([...new Set(folders)].map((folder) => noticeOf(resolve(root, folder))));
  const introduction =
    'Pointee bundles these packages, unchanged. The source of each is at the address given.';
  return [introduction, ...[...notices].sort()].join(divider) + '\n';
}

function noticeOf(folder) {
  const { name, version, license, repository, homepage } = readJson(join(folder, 'package.json'));
  const texts = readdirSync(folder)
    .filter((file) => licenceFilePattern.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (!license && texts.length === 0) throw new Error(`${name} is bundled but states no licence`);
  const facts = [`${name} ${version}`, license, repository?.url ?? repository ?? homepage];
  return [facts.filter(Boolean).join('\n'), ...texts].join('\n\n');
}
