import assert from 'node:assert/strict';
import { test } from 'node:test';
import { aliasesAt } from '../../server/src/explain/aliases';
import { hintsIn } from '../../server/src/explain/hints';
import { FactCache } from '../../server/src/flow/cache';
import { fixture } from '../support/fixture';
import { TYPES } from './support';

const HEADER = 'package main; ';

function inserted(code: string, insertions: { offset: number; label: string }[]): string {
  return insertions.reduceRight(
    (text, { offset, label }) =>
      text.slice(0, offset - HEADER.length) + label + text.slice(offset - HEADER.length),
    code,
  );
}

/** The hints are written into the code between ‹ and ›. */
async function checkHints(expected: string, switches = {}) {
  const code = expected.replace(/‹.*?›/g, '');
  const { pkg, file } = await fixture(HEADER + code + TYPES);
  const options = {
    address: true,
    copy: true,
    heap: true,
    largeCopyBytes: 256,
    isSilenced: () => false,
    ...switches,
  };
  const hints = hintsIn(new FactCache(), { pkg, declaration: file.declarations[0] }, options);
  assert.equal(
    inserted(
      code,
      hints.map(({ offset, label }) => ({ offset, label: `‹${label}›` })),
    ),
    expected,
  );
}

/** The aliases of the name at `$0` are written between ‹ and ›. */
async function checkAliases(marked: string) {
  const at = await fixture(HEADER + marked.replace(/[‹›]/g, '') + TYPES);
  const marks = aliasesAt(new FactCache(), at, at.cursor).flatMap(({ start, end }) => [
    { offset: start, label: '‹' },
    { offset: end, label: '›' },
  ]);
  assert.equal(inserted(marked.replace(/[‹›]|\$0/g, ''), marks), marked.replace('$0', ''));
}

test('the implicit & is shown on a variable, and not through a pointer', () =>
  checkHints('func f(c Counter, p *struct{ c Counter }) { ‹(&›c‹)›.Inc(); p.c.Inc(); use(c) }'));

test('a large copy is marked where it is made, and a small one is not', () =>
  checkHints('func f(big *[40]int, small *Item) { a, b := *big‹copy 320 B›, *small; use(a[0], b) }'));

test('a copy that loses a write is marked after its declaration, unless it is a pointer', () =>
  checkHints(`func f(c Config‹copy 8 B›, p *Config, cart []Item) {
    c.Port = 1
    p = nil
    for _, item‹copy 56 B› := range cart { item.Price = 1 }
  }`));

test('a variable that escapes is marked', () =>
  checkHints('func f() (*int, int) { a‹heap›, b := 1, 2; p := &b; return &a, *p }'));

test('each kind of hint has its own switch', async () => {
  const all =
    'func f(a Config‹copy 8 B›) *Counter { a.Port = 1; var c Counter‹heap›; ‹(&›c‹)›.Inc(); return &c }';
  await checkHints(all);
  await checkHints(all.replace('‹heap›', ''), { heap: false });
  await checkHints(all.replace('‹copy 8 B›', ''), { copy: false });
  await checkHints(all.replace(/‹(\(&|\))›/g, ''), { address: false });
});

test('a half-typed line keeps the hints that are certain', () =>
  checkHints('func f() *int { a‹heap› := 1 +; return &a }'));

test('a pointer is an alias of its target only while it points there', () =>
  checkAliases('func f() { ‹$0a›, b := 1, 2; ‹p› := &‹a›; *‹p› = 3; p = &b; *p = 4 }'));

test('slices on one array are aliases, and a clone is none', () =>
  checkAliases('func f(‹nums› []int) { ‹$0head› := ‹nums›[:1]; own := make([]int, 1); copy(own, ‹head›) }'));

test('a struct and its field are aliases of what the field points to', () =>
  checkAliases('func f(‹$0cfg› *Config, n int) { ‹s› := Server{‹cfg›}; use(s.‹config›, n) }'));

test('a captured variable is followed into the func literal', () =>
  checkAliases('func f() { ‹$0n›, m := 0, 0; ‹inc› := func() { ‹n›++; m++ }; ‹inc›() }'));

test('a keyword has no aliases', () => checkAliases('func f(n int) int { $0return n }'));
