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
import { propertyRuns } from '../support/property';
import { corpusFiles, originalText } from './corpus';
import { damaged } from './damage';
import { causes, edit, edited, usual, withCauses } from './distant-causes';
import { redeclared } from './redeclare';

process.env.XDG_CACHE_HOME = makeFolder();

/** A smaller run leaves no record. */
const filler = `package filler\n${Array.from({ length: 100 }, (_, n) => `const c${n} = 0\n`).join('')}`;

class Project {
  readonly folder = makeFolder();

  constructor(files: Files) {
    this.write({ ...files, 'filler/filler.go': filler });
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

test('a run with a record sees files and folders come and go, and an edit to go.mod', () => {
  const project = new Project(usual);
  assert.deepEqual(project.check({ cache: true }).findings, []);
  for (const [before, name] of ['stock/later.go', 'late/late.go', 'filled/filled.go', 'go.mod'].entries()) {
    project.write({ [name]: withCauses(name, new Set(causes)) });
    assert.equal(project.check({ cache: true }).findings.length, before + 1, name);
  }
});

test('an edit costs only the declarations that read what it changed', () => {
  const project = new Project(usual);
  project.check({ cache: true });
  const checkedAfter = (files: Files): string[] => {
    project.write(files);
    // These search all of a package or of the module, or have a syntax error.
    const broad = ['Add', 'rebuild', 'Double', 'broken'];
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
  assert.deepEqual(checkedAfter({ 'yard/yard.go': 'package yard\n\nconst Area = 1\n' }), [
    'Area',
    'next',
    'open',
    'take',
  ]);
});

test('after any edits, a run with the record prints what one without does', () => {
  const property = fc.property(fc.array(edit, { minLength: 6, maxLength: 6 }), (edits) => {
    const project = new Project(usual);
    const chosen = new Set<(typeof causes)[number]>();
    project.check({ cache: true });
    for (const each of edits) {
      const { name, text } = edited(each, chosen);
      project.write({ [name]: text });
      project.assertSameWithRecord();
    }
  });
  fc.assert(property, { ...propertyRuns(1), includeErrorInReport: true, endOnFailure: true });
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
