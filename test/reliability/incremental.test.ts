import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { locateFormatter } from '../../server/src/host/formatter';
import { locateTreeSitter } from '../../server/src/host/tree-sitter';
import { FileCheck } from '../../server/src/service/check';
import { fixAll } from '../../server/src/service/fix-all';
import { EditGate } from '../../server/src/service/gate';
import type { Service } from '../../server/src/service/service';
import { attempt } from '../../server/src/workspace/errors';
import { parentOf } from '../../server/src/workspace/paths';
import { Workspace } from '../../server/src/workspace/workspace';
import { linuxTarget } from '../support/fixture';
import { MemoryFileSystem } from '../support/memory-file-system';
import { propertyRuns } from '../support/property';
import { answersOf, serviceOn } from './answers';
import { corpusFiles, corpusService, originalText } from './corpus';
import { damage, damaged } from './damage';
import { causes, inMemory, usual, withCauses } from './distant-causes';
import { choicesIn, spell, templates } from './project';
import { redeclaration, redeclared } from './redeclare';

locateFormatter();
locateTreeSitter();

const paths = Object.keys(templates);
const goPaths = paths.filter((path) => path.endsWith('.go'));
const busyPaths = ['/m/main.go', '/m/store/store.go', '/m/model/model.go', '/m/model/keep.go'];
const questions = { places: 8 };

const step = fc.noBias(
  fc.record({
    action: fc.oneof(
      { weight: 6, arbitrary: fc.constantFrom('type', 'type', 'write') },
      {
        weight: 2,
        arbitrary: fc.constantFrom(
          'mistype',
          'redeclare',
          'redeclare',
          'close',
          'delete',
          'try fix all',
          'forget',
        ),
      },
    ),
    path: fc.constantFrom(...paths, ...busyPaths, ...busyPaths),
    inBody: fc.constantFrom(true, false, false),
    choice: fc.nat(),
    spellingsOn: fc.integer({ min: 1, max: 3 }),
    damage,
    redeclaration,
    /** What is not asked for between two edits stays stale for longer. */
    asked: fc.constantFrom([], ['/m/main.go'], ['/m/main.go'], ['/m/store/store.go', '/m/model/model.go']),
  }),
);

type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

/** The files and buffers of one user, and the service that has followed them from the start. */
class Desk {
  readonly fs = new MemoryFileSystem(Object.fromEntries(paths.map((path) => [path, spell(path, [])])));
  readonly service: Service;
  private readonly buffers = new Map<string, string>();
  private readonly choices = new Map<string, number[]>(paths.map((path) => [path, []]));

  constructor(frugal: boolean) {
    this.service = serviceOn(new Workspace(this.fs, { target: linuxTarget }), { frugal });
  }

  take({ action, path, inBody, choice, spellingsOn, damage, redeclaration }: Step): void {
    const { service, fs, buffers } = this;
    const choices = this.choices.get(path)!;
    const candidates = choicesIn(path, inBody);
    const chosen = candidates[choice % candidates.length];
    choices[chosen] = (choices[chosen] ?? 0) + spellingsOn;
    const text = spell(path, choices);
    if (action === 'try fix all') {
      const gate = new EditGate(service.workspace, { isChosen: () => true });
      attempt(() => service.tentatively(() => fixAll(service, busyPaths, { hints: true, gate })));
    } else if (action === 'forget') {
      service.forget();
    } else if (action === 'close') {
      buffers.delete(path);
      service.closeBuffer(path);
    } else if (action === 'delete') {
      fs.files.delete(path);
      service.diskChanged([path]);
    } else if (action === 'write' || !goPaths.includes(path)) {
      fs.files.set(path, text);
      service.diskChanged([path]);
    } else {
      const typed = action === 'redeclare' ? redeclared(text, redeclaration) : text;
      buffers.set(path, action === 'mistype' ? damaged(text, damage) : typed);
      service.setBuffer(path, buffers.get(path)!);
    }
  }

  freshService(): Service {
    const fresh = serviceOn(new Workspace(this.fs, { target: linuxTarget }));
    for (const [path, text] of this.buffers) fresh.setBuffer(path, text);
    return fresh;
  }
}

test('after any edits, creations and deletions, every answer is that of a fresh service', () => {
  const rulesSeen = new Set<string>();
  const compare = (desk: Desk, asked: readonly string[]) => {
    const fresh = desk.freshService();
    // In the other order, since no answer may depend on what was asked before it.
    const expected = new Map(asked.toReversed().map((path) => [path, answersOf(fresh, path, questions)]));
    for (const path of asked) {
      const answers = answersOf(desk.service, path, questions);
      assert.deepEqual(answers, expected.get(path));
      for (const { rule } of answers.declarations.flatMap(({ findings }) => findings)) rulesSeen.add(rule);
    }
  };
  const property = fc.property(
    fc.array(step, { minLength: 1, maxLength: 20, size: 'max' }),
    fc.boolean(),
    (steps, frugal) => {
      const desk = new Desk(frugal);
      for (const path of goPaths) answersOf(desk.service, path, questions);
      for (const each of steps) {
        desk.take(each);
        compare(desk, each.asked);
      }
      compare(desk, goPaths);
    },
  );
  fc.assert(property, { ...propertyRuns(11), includeErrorInReport: true });
  assert.ok(rulesSeen.size >= 5, `the project gave only ${[...rulesSeen].join(', ')}`);
});

test('a finding comes and goes with its distant cause, be that a declaration, a comment, a file or go.mod', () => {
  const { disk, workspace } = inMemory(usual);
  const service = serviceOn(workspace);
  service.policy = { ...service.policy, hints: true };
  const countWith = (name: string, text: string): number => {
    if (text) disk.files.set(`/m/${name}`, text);
    else disk.files.delete(`/m/${name}`);
    service.diskChanged([`/m/${name}`]);
    return workspace.expand(['./...'], '/m').flatMap((path) => new FileCheck(service, path).findings())
      .length;
  };
  for (const cause of causes) {
    const { name, spellings } = cause;
    const counts = [usual[name], withCauses(name, new Set([cause])), usual[name]].map((text) =>
      countWith(name, text),
    );
    assert.deepEqual(counts.map(Boolean), [false, true, false], `${name}: ${spellings.join(' → ')}`);
  }
});

test('after edits to the declarations of real code, the file and one that may use it answer as in a fresh service', () => {
  const files = corpusFiles();
  const edits = fc.array(redeclaration, { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.noBias(fc.nat()), fc.noBias(fc.nat()), edits, (first, second, edits) => {
    const path = files[first % files.length];
    const service = corpusService({ frugal: true });
    const imported = `"${service.workspace.file(path).pkg.importPath}"`;
    const users = files.filter(
      (other) => parentOf(other) === parentOf(path) || originalText(other).includes(imported),
    );
    const asked = [users[second % users.length], path];
    const answersFrom = (asker: Service) => asked.map((each) => answersOf(asker, each, { places: 3 }));
    answersFrom(service);
    // Each edit also undoes the one before it.
    for (const edit of edits) {
      const text = redeclared(originalText(path), edit);
      const fresh = corpusService();
      for (const each of [service, fresh]) each.setBuffer(path, text);
      assert.deepEqual(answersFrom(service), answersFrom(fresh), `${edit.kind} in ${path}`);
    }
  });
  fc.assert(property, { ...propertyRuns(2), includeErrorInReport: true, endOnFailure: true });
});
