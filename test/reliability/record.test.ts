// The command line's record between runs, in this process.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { Analyser } from '../../server/src/cli/analyser';
import { PreviousRun } from '../../server/src/cli/cache/previous-run';
import type { CheckTask } from '../../server/src/cli/file-report';
import { nodeOptions } from '../../server/src/host/node';
import { parseFile } from '../../server/src/syntax/file';
import { type Files, goMod, makeFolder, writeFiles } from '../support/folder';
import { needsGo } from '../support/needs';
import { propertyRuns } from '../support/property';
import { corpusFiles, originalText } from './corpus';
import { damage, damaged } from './damage';
import { distantCauses } from './distant-causes';
import { spellingsIn, spelt } from './project';
import { redeclaration, redeclared } from './redeclare';

process.env.XDG_CACHE_HOME = makeFolder();

class Project {
  readonly folder = makeFolder();

  constructor(files: Files) {
    this.write(files);
  }

  /** A file without text is deleted, and its folder if that leaves it empty. */
  write(files: Files): void {
    for (const [name, text] of Object.entries(files)) {
      const [path, folder] = [join(this.folder, name), join(this.folder, name, '..')];
      if (text.length > 0) writeFiles(this.folder, { [name]: text });
      else rmSync(path, { force: true });
      if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
    }
  }

  /** All that the command would print, and the names of the declarations that it checked. */
  check({ cache }: { cache: boolean }) {
    const previous = cache ? new PreviousRun(this.folder, nodeOptions()) : undefined;
    const task: CheckTask = {
      command: 'check',
      hints: true,
      fixes: undefined,
      named: new Set(),
      baseline: false,
      clean: previous?.clean,
    };
    const analyser = new Analyser({ settings: {}, task });
    const paths = analyser.service.workspace.expand(['./...'], this.folder);
    const reports = paths.map((path) => analyser.report(path));
    previous?.save(paths, reports, analyser.observer?.takeTrail());
    return {
      findings: reports.flatMap(({ findings = [] }) => findings.map(({ record }) => record)),
      remarks: reports.flatMap(({ notes = [], complaints = [] }) => [...notes, ...complaints]),
      checked: () =>
        paths.flatMap((path) =>
          parseFile(path, readFileSync(path, 'utf8')).declarations.flatMap(({ names }, index) =>
            previous?.clean.get(path)?.has(index) ? [] : names,
          ),
        ),
    };
  }

  assertSameWithRecord() {
    const [recorded, fresh] = [this.check({ cache: true }), this.check({ cache: false })];
    assert.deepEqual([recorded.findings, recorded.remarks], [fresh.findings, fresh.remarks]);
    return fresh.findings;
  }
}

const names = Object.keys(distantCauses);
const usual = Object.fromEntries(names.map((name) => [name, spelt(distantCauses[name], [])]));
const causes = names.flatMap((name) =>
  spellingsIn(distantCauses[name]).map((spellings, number) => ({ name, number, spellings })),
);

function spelling(name: string, chosen: (number: number) => boolean): Files {
  const choices = spellingsIn(distantCauses[name]).map((_, number) => Number(chosen(number)));
  return { [name]: spelt(distantCauses[name], choices) };
}

test('each distant cause of a finding is seen by a run that has a record of the one before', needsGo, () => {
  const project = new Project(usual);
  assert.deepEqual(project.check({ cache: true }).findings, []);
  for (const { name, number, spellings } of causes) {
    project.write(spelling(name, (each) => each === number));
    assert.notDeepEqual(project.check({ cache: true }).findings, [], `${name}: ${spellings.join(' → ')}`);
    project.write({ [name]: usual[name] });
    assert.deepEqual(project.check({ cache: true }).findings, []);
  }
});

test('an edit costs only the declarations that read what it changed', () => {
  const project = new Project(usual);
  project.check({ cache: true });
  const checkedAfter = (files: Files): string[] => {
    project.write(files);
    // These search all of a package or of the module, or have a syntax error.
    const broad = ['Add', 'rebuild', 'double', 'broken'];
    return project
      .check({ cache: true })
      .checked()
      .filter((name) => !broad.includes(name))
      .sort();
  };
  let text = usual['stock/stock.go'];
  const inStock = (from: string, to: string) =>
    checkedAfter({ 'stock/stock.go': (text = text.replace(from, to)) });
  assert.deepEqual(inStock('println(item.Price)', 'print(item.Price)'), ['Outer', 'discount', 'inner']);
  assert.deepEqual(inStock('var first', 'type Shelf struct{}\n\nvar first'), ['Shelf']);
  assert.deepEqual(inStock('Size = 1', 'Size = 2'), ['Block', 'Size', 'sum']);
  assert.deepEqual(inStock('var first', 'func (Kit) Extra() {}\n\nvar first'), ['Extra']);
  assert.deepEqual(inStock('package stock', 'package stock\n\nimport _ "embed"'), []);
  assert.deepEqual(checkedAfter({ 'stock/depth.go': 'package stock\n\nconst Depth = 1\n' }), ['Depth']);
  assert.deepEqual(checkedAfter({ 'yard/yard.go': 'package yard\n\nconst Area = 1\n' }), ['Area', 'open']);
});

const edit = fc.noBias(
  fc.record({
    kind: fc.constantFrom('choose', 'choose', 'damage', 'redeclare', 'redeclare', 'delete'),
    place: fc.nat(),
    damage,
    redeclaration,
  }),
);

test('after any edits, a run with the record prints what one without does', () => {
  const property = fc.property(fc.array(edit, { minLength: 6, maxLength: 6 }), (edits) => {
    const project = new Project(usual);
    const chosen = new Set<unknown>();
    project.check({ cache: true });
    for (const { kind, place, damage, redeclaration } of edits) {
      const cause = causes[place % causes.length];
      const { name } = cause;
      if (kind === 'choose' && !chosen.delete(cause)) chosen.add(cause);
      const own = causes.filter((each) => each.name === name);
      const text = String(spelling(name, (number) => chosen.has(own[number]))[name]);
      const edited = {
        choose: () => text,
        damage: () => damaged(text, damage),
        redeclare: () => redeclared(text, redeclaration),
        delete: () => '',
      }[kind];
      project.write({ [name]: edited() });
      project.assertSameWithRecord();
    }
  });
  fc.assert(property, { ...propertyRuns(2), includeErrorInReport: true, endOnFailure: true });
});

test('a finding in real code comes back when the edit that hid it is undone', () => {
  const files = corpusFiles();
  const property = fc.property(
    fc.noBias(fc.nat()),
    fc.array(edit, { minLength: 4, maxLength: 4 }),
    (place, edits) => {
      const path = files[place % files.length];
      const beside = files.filter((other) => posix.dirname(other) === posix.dirname(path));
      const copies = beside.map((other) => [posix.basename(other), originalText(other)] as const);
      const project = new Project({
        ...Object.fromEntries(copies),
        'go.mod': goMod,
        'filler/filler.go': usual['filler/filler.go'],
      });
      const [name, text] = [posix.basename(path), originalText(path)];
      const expected = project.check({ cache: true }).findings;
      for (const { kind, damage, redeclaration } of edits) {
        project.write({
          [name]: kind === 'redeclare' ? redeclared(text, redeclaration) : damaged(text, damage),
        });
        project.assertSameWithRecord();
        project.write({ [name]: text });
        assert.deepEqual(project.check({ cache: true }).findings, expected);
      }
    },
  );
  fc.assert(property, { ...propertyRuns(2), includeErrorInReport: true, endOnFailure: true });
});
