import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { functionsNaming } from '../../server/src/flow/package-uses';
import { lookupInPackage } from '../../server/src/types/package';
import { underlying } from '../../server/src/types/shape';
import type { StructType } from '../../server/src/types/type';
import { fixture } from '../support/fixture';

const namesakes = `package m
import "missing"
type A[E any] struct{ items []E }
type B struct{ items []int }
func (a *A[E]) Len() int { return len(a.items) }
func (b *B) Len() int { return len(b.items) }
func keyed(items []int) A[int] { return A[int]{items: items} }
func unkeyed(items []int) []*A[int] { return []*A[int]{{items}} }
func other(items []int) int { return (&B{items}).Len() }
func unresolved() { missing.Get().items = nil }
func caller(a A[string]) int { return a.Len() }
`;

test('the users of a member leave out those of its namesakes, but not those that could mean it', async () => {
  const { pkg } = await fixture(namesakes);
  const { type } = lookupInPackage(pkg, 'A') as never as { type };
  const usersOf = (member): number[] =>
    functionsNaming(new FactCache(), member).map(({ home: { declaration } }) =>
      declaration.file.lines.lineOf(declaration.start),
    );
  assert.deepEqual(usersOf((underlying(type) as StructType).fields[0]), [5, 7, 8, 10]);
  assert.deepEqual(usersOf(type.methods()[0]), [5, 11]);
});
