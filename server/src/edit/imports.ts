import { remember } from '../base/memo';
import type { ImportGroup, ImportSpec, SourceFile } from '../syntax/source';
import type { Change } from './change';
import { endOfTrailingComment } from './layout';
import { refuse } from './refusal';
import { isDeclaredOutside, localAt, nameOfImport } from './scope';
import type { Site } from './site';

/** Spells `slices.Clone` as the file can at the offset, and has the package imported if need be. */
export function qualify(change: Change, site: Site, offset: number, path: string, member: string): string {
  const specs = site.file.imports.flatMap((group) => group.specs).filter((spec) => spec.path === path);
  const names = specs.map((spec) => nameOfImport(site, spec));
  const usable = names.find((name) => name !== '_' && !localAt(site, name === '.' ? member : name, offset));
  if (usable === '.') return member;
  return `${usable ?? addImport(change, site, offset, path)}.${member}`;
}

function addImport(change: Change, site: Site, offset: number, path: string): string {
  if (!canImport(site, path)) refuse(`the package \`${path}\` cannot be imported here`);
  const added = remember(change.imports, site.file, () => new Map<string, string>());

  const usual = site.pkg.resolveImport(path)?.name ?? path.slice(path.lastIndexOf('/') + 1);
  let name = usual;
  for (let suffix = 2; localAt(site, name, offset) || isDeclaredOutside(site, name); suffix++) {
    name = usual + suffix;
  }
  added.set(name === usual ? `"${path}"` : `${name} "${path}"`, path);
  return name;
}

function canImport({ pkg }: Site, path: string): boolean {
  const internal = /^(|.*\/)internal(\/|$)/.exec(path);
  return !internal || `${pkg.importPath}/`.startsWith(internal[1] || 'internal/');
}

/** Writes the imports that `qualify` asked for, where gofmt would sort them. */
export function writeImports(change: Change): void {
  for (const [file, added] of change.imports) {
    const specs = [...added].map(([text, path]) => ({ text, path })).sort((a, b) => compare(a.path, b.path));
    const groups = file.imports.filter((group) => group.specs.some((spec) => spec.path !== 'C'));
    const group = groups.find(({ parenthesized }) => parenthesized) ?? groups[0];
    if (!group) addGroup(change, file, specs);
    else if (group.parenthesized) for (const spec of specs) addToGroup(change, file, group, spec);
    else growIntoGroup(change, file, group, specs);
  }
}

interface NewSpec {
  readonly text: string;
  readonly path: string;
}

function addGroup(change: Change, file: SourceFile, specs: readonly NewSpec[]): void {
  const previous = file.imports.at(-1) ?? file.packageName;
  // A fragment that imports nothing goes on so.
  if (!previous) return;
  const lines = specs.map(({ text }) => text);
  const text = lines.length === 1 ? lines.join('') : `(\n\t${lines.join('\n\t')}\n)`;
  change.insertInFile(file, endOfTrailingComment(file, previous.end), `\n\nimport ${text}`);
}

function growIntoGroup(
  change: Change,
  file: SourceFile,
  group: ImportGroup,
  specs: readonly NewSpec[],
): void {
  const [only] = group.specs;
  if (!only) return;
  const linesOf = (some: NewSpec[]): string => some.map(({ text }) => `\n\t${text}`).join('');
  const before = specs.filter(({ path }) => sortsBefore(path, only));
  const after = specs.filter(({ path }) => !sortsBefore(path, only));
  const gapBefore = before.some(({ path }) => isStandard(path) !== isStandard(only.path)) ? '\n' : '';
  const gapAfter = after.some(({ path }) => isStandard(path) !== isStandard(only.path)) ? '\n' : '';
  change.insertInFile(file, only.start, `(${linesOf(before)}${gapBefore}\n\t`);
  change.insertInFile(file, endOfTrailingComment(file, only.end), `${gapAfter}${linesOf(after)}\n)`);
}

/** It joins the first imports of its own kind, the standard library's or others'. */
function addToGroup(change: Change, file: SourceFile, group: ImportGroup, { text, path }: NewSpec): void {
  const peers = group.specs.filter((spec) => isStandard(spec.path) === isStandard(path));
  const next = peers.findIndex((spec) => sortsBefore(path, spec));
  const previous = next < 0 ? peers.at(-1) : peers[next - 1];
  const lastSpec = group.specs.at(-1);
  if (previous) {
    change.insertInFile(file, endOfTrailingComment(file, previous.end), `\n\t${text}`);
  } else if (peers[0] && peers[0] !== group.specs[0]) {
    change.insertInFile(file, peers[0].start, `${text}\n\t`);
  } else if (lastSpec && peers.length === 0 && !isStandard(path)) {
    change.insertInFile(file, endOfTrailingComment(file, lastSpec.end), `\n\n\t${text}`);
  } else {
    const opening = file.text.indexOf('(', group.start) + 1;
    const offset = endOfTrailingComment(file, opening);
    const atLineEnd = offset === file.lines.endOf(file.lines.lineOf(offset));
    const gap = peers.length === 0 || !atLineEnd ? '\n' : '';
    change.insertInFile(file, offset, `\n\t${text}${gap}`);
  }
}

function sortsBefore(path: string, spec: ImportSpec): boolean {
  return isStandard(path) === isStandard(spec.path) ? path < spec.path : isStandard(path);
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** As goimports tells them apart. */
function isStandard(path: string): boolean {
  return !/^[^/]*\./.test(path);
}
