import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assignable } from '../../server/src/types/assignable';
import { identical } from '../../server/src/types/identity';
import { alignOf, fieldOffsets, sizeOf } from '../../server/src/types/layout';
import { implementsInterface, lookupMember } from '../../server/src/types/members';
import { qualifiedName } from '../../server/src/types/names';
import { funcOf, typeInfoOf } from '../../server/src/types/package';
import { holdsPointers, underlying } from '../../server/src/types/shape';
import { substitute } from '../../server/src/types/substitute';
import { typeText } from '../../server/src/types/text';
import type { StructType } from '../../server/src/types/type';
import { basic, pointerTo } from '../../server/src/types/universe';
import { program, typeNamed } from './support';

async function typesOf(source: string) {
  const { pkg } = await program(source);
  return (name: string) => typeNamed(pkg, name);
}

const embedding = `type A struct{}
  func (A) Value() {}
  func (*A) Pointer() {}
  func (A) Twice() {}
  type B struct{}
  func (*B) Behind() {}
  func (B) Twice() {}
  type T struct{ A; *B; error }
  type Doubtful struct{ missing.Type }
  type Wanted interface{ Pointer() }`;

test('a method set has promoted methods, but no ambiguous ones, and pointer methods only behind a pointer', async () => {
  const methods = ['Behind()', 'Error() string', 'Pointer()', 'Twice()', 'Value()'];
  const interfaces = methods.map((method, index) => `type Has${index} interface{ ${method} }`);
  const type = await typesOf([embedding, ...interfaces].join('\n'));
  const sets = [type('T'), pointerTo(type('T'))].map((t) =>
    methods.filter((_, index) => implementsInterface(t, type(`Has${index}`))),
  );
  assert.deepEqual(sets, [
    ['Behind()', 'Error() string', 'Value()'],
    ['Behind()', 'Error() string', 'Pointer()', 'Value()'],
  ]);
});

test('whether a type implements an interface may be undecided', async () => {
  const type = await typesOf(embedding);
  const verdicts = [type('T'), pointerTo(type('T')), type('Doubtful')].map((t) =>
    implementsInterface(t, type('Wanted')),
  );
  assert.deepEqual(verdicts, [false, true, undefined]);
  const member = lookupMember(type('Wanted'), 'Pointer', undefined);
  assert.equal(member?.kind === 'method' && qualifiedName(member.method), 'm.Wanted.Pointer');
});

test('assignability follows names, channel directions and nil', async () => {
  const type = await typesOf(`type A []int
    type B []int
    var plain []int
    var both chan int
    var out <-chan int
    var doubtful []missing.Type`);
  const pairs = ['A plain', 'A B', 'both out', 'out both', 'doubtful plain'].map((pair) => pair.split(' '));
  const verdicts = pairs.map(([from, to]) => assignable(type(from!), type(to!)));
  assert.deepEqual(verdicts, [true, false, true, false, undefined]);
  assert.equal(assignable(basic('untyped nil'), type('A')), true);
  assert.equal(assignable(basic('untyped nil'), basic('int')), false);
});

test('identity sees tags and type arguments, and ends on interfaces that recur', async () => {
  const type = await typesOf(`type G[T any] struct{ next *G[T] }
    type I interface{ m() interface{ I } }
    type J interface{ m() interface{ J } }
    var a, b, c = G[[]byte]{}, G[[]uint8]{}, G[int]{}
    var tagged struct{ n int "t" }
    var bare struct{ n int }`);
  assert.equal(identical(type('a'), type('b')), true);
  assert.equal(identical(type('a'), type('c')), false);
  assert.equal(identical(type('tagged'), type('bare')), false);
  assert.equal(identical(underlying(type('I')), underlying(type('J'))), true);
  assert.equal(typeText(underlying(type('I'))), 'interface{m() interface{m(…)}}');
});

test('a type declared in a generic function differs from instance to instance', async () => {
  const { pkg, file } = await program('func f[T any]() { type L struct{ x T }; var v L }');
  const home = { pkg, declaration: file.declarations[0]! };
  const local = typeInfoOf(home).variables[0]!.type;
  const withArg = (name: 'int16' | 'string') =>
    substitute(local, funcOf(home)!.type.typeParams, [basic(name)]);
  assert.deepEqual([sizeOf(local, pkg.target), sizeOf(withArg('int16'), pkg.target)], [undefined, 2]);
  assert.deepEqual([holdsPointers(withArg('int16')), holdsPointers(withArg('string'))], [false, true]);
  assert.equal(identical(withArg('int16'), withArg('int16')), true);
  assert.equal(identical(withArg('int16'), withArg('string')), false);
});

test('fields are laid out for the target, with a byte after an empty last one', async () => {
  const type = await typesOf('var v struct{ a bool; b int64; c complex64; s string; end struct{} }');
  const layouts = ['amd64', '386'].map((goarch) => {
    const target = { goos: 'linux', goarch, tags: [] };
    return [
      sizeOf(type('v'), target),
      alignOf(type('v'), target),
      fieldOffsets(type('v') as StructType, target),
    ];
  });
  assert.deepEqual(layouts, [
    [48, 8, [0, 8, 16, 24, 40]],
    [32, 4, [0, 4, 12, 20, 28]],
  ]);
});
