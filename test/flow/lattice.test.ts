// The laws that make the flow analysis cover every path, and end.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { FactCache } from '../../server/src/flow/cache';
import { factsOf } from '../../server/src/flow/facts';
import { type Atom, MAYBE_NIL } from '../../server/src/flow/memory/atom';
import {
  type Contents,
  join,
  NOTHING,
  partAt,
  references,
  withPart,
} from '../../server/src/flow/memory/contents';
import { Space } from '../../server/src/flow/memory/space';
import { type Exposure, PRIVATE, READABLE, State, WRITABLE } from '../../server/src/flow/memory/state';
import { functionsOf } from '../../server/src/ir/functions';
import type { Local, Value } from '../../server/src/ir/ir';
import { fixture } from '../support/fixture';
import { propertyRuns } from '../support/property';
import { randomProgram } from '../support/random-program';

// Locals and sites count here only as identities.
const space = new Space();
const variables = [0, 1, 2, 3].map((id) => space.variable({ id, role: 'param', addressed: true } as Local));
const sites = [0, 1, 2].map(() => ({}) as Value);

const atoms: Atom[] = [
  MAYBE_NIL,
  space.nil(sites[0]),
  space.mark(sites[1]),
  space.unknown,
  ...variables.flatMap(({ root }) => [
    space.symbol(root),
    ...sites.map((site) => space.ref(root, site)),
    space.symbol(space.pointeeOf(root)),
    space.ref(space.pointeeOf(root), sites[0]),
  ]),
];
/** Too few to be widened. */
const fewAtoms = atoms.slice(0, 9);

function flatContents(pool: Atom[]): fc.Arbitrary<Contents> {
  return fc
    .tuple(fc.shuffledSubarray(pool, { minLength: 1 }), fc.boolean())
    .map(([chosen, set]) => references(chosen, set && chosen.every(({ kind }) => kind !== 'nil')));
}

/** A struct of two fields: zero or from elsewhere, with some fields assigned. */
function structContents(pool: Atom[]): fc.Arbitrary<Contents> {
  const start = fc.constantFrom(MAYBE_NIL, space.symbol(variables[0].root));
  const assignments = fc.array(fc.tuple(fc.constantFrom(0, 1), flatContents(pool)), { maxLength: 3 });
  return fc
    .tuple(start, assignments)
    .map(([atom, parts]) =>
      parts.reduce((whole, [step, part]) => withPart(space, whole, [step], part), references([atom], false)),
    );
}

/** Values that meet have one type: all references, or all structs. */
function threeValues(pool: Atom[]): fc.Arbitrary<Contents[]> {
  const three = (value: fc.Arbitrary<Contents>) => fc.array(value, { minLength: 3, maxLength: 3 });
  return fc.oneof(three(flatContents(pool)), three(structContents(pool)));
}

/** The lattice's order, stated without `join`: all that `lower` may be, `upper` may be too. */
function covers(upper: Contents, lower: Contents): boolean {
  const paths = upper.parts || lower.parts ? [[0], [1]] : [[]];
  return paths.every((steps) => {
    const [above, below] = [partAt(space, upper, steps), partAt(space, lower, steps)];
    const hasAtom = (atom: Atom) => above.atoms.includes(atom) || above.atoms.includes(space.widened(atom));
    return below.atoms.every(hasAtom) && (below.set || !above.set);
  });
}

function forAll(pool: Atom[], holds: (a: Contents, b: Contents, c: Contents) => boolean): void {
  fc.assert(
    fc.property(threeValues(pool), ([a, b, c]) => holds(a, b, c)),
    propertyRuns(500),
  );
}

const joined = (...values: Contents[]) => values.reduce((all, value) => join(space, all, value));
const isEqual = (a: Contents, b: Contents) => covers(a, b) && covers(b, a);

test('the order tells values apart', () => {
  const [one, both] = [references([atoms[2]], true), references([atoms[2], MAYBE_NIL], false)];
  assert.deepEqual([covers(both, one), covers(one, both)], [true, false]);
});

test('a join covers both sides, widened or not', () => {
  forAll(atoms, (a, b) => covers(joined(a, b), a) && covers(joined(a, b), b));
});

test('a join that adds nothing gives the same object, which is how the solver sees that it is done', () => {
  forAll(atoms, (a, b) => {
    const both = joined(a, b);
    return [a, b, both, NOTHING].every((value) => joined(both, value) === both);
  });
});

test('without widening, the order of a join makes no difference', () => {
  forAll(
    fewAtoms,
    (a, b, c) => isEqual(joined(a, b), joined(b, a)) && isEqual(joined(a, b, c), joined(a, joined(b, c))),
  );
});

test('without widening, a join is monotone', () => {
  forAll(fewAtoms, (a, b, c) => covers(joined(joined(a, b), c), joined(a, c)));
});

test('widening is idempotent, and leaves few atoms', () => {
  const widened = new Set(atoms.map((atom) => space.widened(atom)));
  for (const atom of widened) assert.equal(space.widened(atom), atom);
  assert.ok(widened.size <= atoms.length / 2);
});

test('a state covers each state that has joined it, and changes no more when they come again', () => {
  const exposure = fc.constantFrom<Exposure>(PRIVATE, READABLE, WRITABLE);
  const slot = fc.record({ object: fc.constantFrom(...variables), contents: flatContents(atoms), exposure });
  const state = fc.array(slot).map((slots) => {
    const made = new State(space);
    for (const each of slots) made.put(each);
    return made;
  });
  const property = fc.property(fc.array(state, { minLength: 2 }), (states) => {
    const before = variables.map((object) => states[0].slot(object).contents);
    const all = states[0].fork();
    for (const other of states) all.join(other);
    for (const other of states) {
      assert.equal(all.join(other), false);
      for (const object of variables) {
        assert.ok(covers(all.slot(object).contents, other.slot(object).contents));
        assert.ok(all.slot(object).exposure >= other.slot(object).exposure);
      }
    }
    assert.ok(
      variables.every((object, index) => states[0].slot(object).contents === before[index]),
      'a fork wrote to its origin',
    );
  });
  fc.assert(property, propertyRuns(200));
});

test('the solver settles within its budget on random programs, with each function made a loop', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const program = randomProgram(seed, { cases: 3, statements: 15 });
      const looped = program.replace(/^(func case\d+\(\) \{)(.*?)^\}/gms, '$1\nfor range 3 {$2}\n}');
      assert.notEqual(looped, program);
      const { pkg, file } = await fixture(looped);
      const cache = new FactCache();
      const functions = file.declarations.flatMap((declaration) => functionsOf({ pkg, declaration }));
      assert.ok(functions.length > 3);
      assert.deepEqual(
        functions.filter((fn) => !factsOf(cache, fn).complete).map(({ name }) => name),
        [],
      );
    }),
    propertyRuns(20),
  ));
