// Findings are too rare, and rest on too many things at once, to show that one query has left an input out.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  type Input,
  markReads,
  noteRead,
  readsSince,
  Recorder,
  recording,
} from '../../server/src/base/inputs';
import { type MemoKey, remember } from '../../server/src/base/memo';
import type { Query } from '../../server/src/base/query-cache';
import { changedInputs, withDependents } from '../../server/src/cli/cache/changes';
import { outlineOf } from '../../server/src/cli/cache/outline';
import { FactCache } from '../../server/src/flow/cache';
import type { Facts } from '../../server/src/flow/interpret/analyse';
import { locateTreeSitter } from '../../server/src/host/tree-sitter';
import type { IrFunction } from '../../server/src/ir/ir';
import { valuesOf } from '../../server/src/ir/visit';
import { checkDeclaration } from '../../server/src/rules/check';
import { textOf } from '../../server/src/syntax/walk';
import type { Home } from '../../server/src/types/entity';
import { underlying } from '../../server/src/types/shape';
import { typeText } from '../../server/src/types/text';
import { inputs } from '../../server/src/workspace/inputs';
import { baseName, parentOf } from '../../server/src/workspace/paths';
import { propertyRuns } from '../support/property';
import { causes, edit, edited, inMemory, usual, withCauses } from './distant-causes';

locateTreeSitter();

interface Answer {
  readonly result: string;
  readonly read: Input;
}

type Key = MemoKey & { readonly home?: Home; readonly name?: string; readonly ident?: { start: number } };

/** Keeps what each query said of each thing that is declared, and what it read for that. */
class WatchedCache extends FactCache {
  readonly answers = new Map<object, Map<string, Answer>>();

  override get<Each extends Key, Result>(query: Query<Each, Result, this>, key: Each): Result {
    const { home, name, ident } = key;
    if (!home) return super.get(query, key);
    const { pkg, declaration } = home;
    const mark = markReads();
    const result = super.get(query, key);
    const read = readsSince(mark);
    // Whoever has the key rests on this already.
    noteRead('blocks' in key ? inputs.text(declaration) : inputs.header(pkg.directory, declaration));
    noteRead(read);
    const id = `${declaration.file.path} ${declaration.receiverName} ${declaration.names} ${name}`;
    const answers = remember(this.answers, query, () => new Map());
    const withKey = readsSince(mark);
    remember(answers, `${id} ${ident && ident.start - declaration.start}`, () => ({
      result: described(result),
      read: withKey,
    }));
    noteRead(read);
    return result;
  }
}

/** As text that is the same in another process, wherever the code has moved to. */
function described(value: unknown): string {
  if (typeof value !== 'object' || !value) return String(value);
  if ('rule' in value) return String(value.rule);
  if ('byKind' in value) return (value as Facts).events.map(({ kind }) => kind).join();
  if ('blocks' in value) {
    const fn = value as IrFunction;
    const types = valuesOf(fn).map(({ type }) => typeText(underlying(type), undefined));
    return `${textOf(fn.home.declaration.file, fn.home.declaration)} ${types}`;
  }
  if ('home' in value) return `${(value as Key).home?.declaration.receiverName} ${(value as Key).name}`;
  if ('start' in value) return 'node';
  return (value instanceof Map ? [...value.values()] : Object.values(value)).map(described).join();
}

function analysed(files: Record<string, string>, folders?: readonly string[]) {
  const { disk, workspace } = inMemory(files);
  const [cache, recorder] = [new WatchedCache(), new Recorder((path) => path.startsWith('/go/'))];
  const paths = [...disk.files.keys()].filter((path) => /^\/m\/.*\.go$/.test(path));
  const sources = new Map(paths.map((path) => [path, workspace.file(path).file]));
  const outlines = recording(recorder, () => {
    for (const at of workspace.expand(['./...'], '/m').map((path) => workspace.file(path))) {
      if (folders && !folders.includes(baseName(at.pkg.directory))) continue;
      for (const each of at.file.declarations) {
        checkDeclaration(cache, at, each, { hints: true, largeCopyBytes: 128 });
      }
    }
    return new Map([...sources].map(([path, file]) => [path, outlineOf(file)]));
  });
  const links = new Map<Input, Input[]>();
  for (let at = 0; at < recorder.links.length; at += 2) {
    remember(links, recorder.links[at], () => []).push(recorder.links[at + 1]);
  }
  return { answers: cache.answers, recorder, sources, outlines, links };
}

type Analysis = ReturnType<typeof analysed>;

/** Gives how many answers differ. */
function assertChangesAreSeen(name: string, before: Analysis, after: Analysis): number {
  const changes = { paths: [`/m/${name}`], hasOtherFolders: false, observations: [] };
  const { changed } = recording(before.recorder, () =>
    changedInputs(changes, before.outlines, (path) => after.sources.get(path)),
  );
  const stale = withDependents(changed, before.links);
  let differing = 0;
  for (const [query, answers] of before.answers) {
    for (const [id, { result, read }] of answers) {
      const now = after.answers.get(query)?.get(id)?.result ?? result;
      if (now === result) continue;
      differing++;
      assert.ok(stale?.has(read), `after an edit to ${name}, "${result}" became "${now}" for ${id}`);
    }
  }
  return differing;
}

const start = analysed(usual);

function bothWays(name: string, text: string): number {
  // To save time, only what is near enough to be touched is checked again.
  const imports = (from: string, to: string): boolean => usual[from].includes(`"m/${parentOf(to)}"`);
  const near = Object.keys(usual).filter((each) => imports(each, name) || imports(name, each));
  const other = analysed({ ...usual, [name]: text }, ['shop', ...[name, ...near].map(parentOf)]);
  return assertChangesAreSeen(name, start, other) + assertChangesAreSeen(name, other, start);
}

test('whenever an edit changes the answer to a query, it changes an input that the query read', () => {
  for (const cause of causes.filter(({ name }) => name.endsWith('.go'))) {
    const differing = bothWays(cause.name, withCauses(cause.name, new Set([cause])));
    assert.ok(differing > 0, `nothing rests on ${cause.spellings.join(' → ')} in ${cause.name}`);
  }
  const property = fc.property(edit, (each) => {
    const { name, text } = edited(each, new Set());
    if (name.endsWith('.go')) bothWays(name, text);
  });
  fc.assert(property, { ...propertyRuns(5), includeErrorInReport: true, endOnFailure: true });
});
