// On random programs, flow denies no alias that the trace shows, and what a hover states as certain is so.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { hoverAt } from '../../server/src/explain/hover';
import { type Subject, subjectAt } from '../../server/src/explain/subject';
import { FactCache } from '../../server/src/flow/cache';
import type { Cell as FlowCell } from '../../server/src/flow/memory/cell';
import { WRITABLE } from '../../server/src/flow/memory/state';
import { contentsIn } from '../../server/src/flow/sharing/point';
import { targetsOf } from '../../server/src/flow/memory/contents';
import { functionAt } from '../../server/src/ir/functions';
import type { Cell } from '../../server/src/protocol/snapshot';
import { pathTo } from '../../server/src/syntax/walk';
import { traceFunction } from '../../server/src/trace/run';
import { fixture } from '../support/fixture';
import { propertyRuns } from '../support/property';
import { randomProgram } from '../support/random-program';
import { Concrete } from './concrete';

const PROBE = /^\s*_ = (\w+)$/;

/** Whether the claim holds; undefined where the snapshot does not show enough to tell. */
type Check = (memory: Concrete, own: Cell, ...quoted: string[]) => boolean | undefined;

const same = (a: Cell | undefined, b: Cell | undefined) => a && b && a === b;
const sameTarget = (memory: Concrete, a: Cell | undefined, b: string) =>
  same(memory.pointeeOf(a), memory.pointeeOf(memory.cellOf(b)));

const CLAIMS: [RegExp, Check][] = [
  [
    /^`\w+` points to `([^`]+)`(?! or|,)(?![^]*Each iteration)/,
    (m, own, target) => same(m.pointeeOf(own), m.cellOf(target)),
  ],
  [
    /^`\w+` (?:points to the same `[^`]+` as|is the same map as|is a window on the array of) `([^`]+)`/,
    sameTarget,
  ],
  [/^`\w+` is a window on the array `([^`]+)`/, (m, own, array) => same(m.pointeeOf(own), m.cellOf(array))],
  [
    /`([^`]+)` (?:still )?shares (?:its \w+|what it points to) with `([^`]+)`/,
    (m, _, a, b) =>
      b.match(/^\w+$/) && m.cellOf(b)?.type !== m.cellOf(a)?.type ? undefined : sameTarget(m, m.cellOf(a), b),
  ],
  [/`([^`]+) = …` changes `([^`]+)`/, (m, _, a, b) => same(m.cellOf(a), m.cellOf(b))],
  [/ · len (\d+)/, (_, { content }, length) => content.kind === 'slice' && content.length === Number(length)],
  [
    /cap (\d+)/,
    (_, { content }, capacity) => content.kind === 'slice' && content.capacity === Number(capacity),
  ],
  [/is full/, (_, { content }) => content.kind === 'slice' && content.length === content.capacity],
  [/is nil here/, () => false],
  [
    /`([^`]+)` (?:reach(?:es)? it too|shares? it too|shares? its array[.,]|refers? to the same map)/,
    (m, own, other) => {
      const [a, b] = [m.pointeeOf(own), m.pointeeOf(m.cellOf(other))];
      return a && b && m.overlap(a, b);
    },
  ],
  [
    /`([^`]+)` reach(?:es)? it[.,]/,
    (m, own, other) => {
      const target = m.pointeeOf(m.cellOf(other));
      return target && m.overlap(own, target);
    },
  ],
];

test('flow and hovers agree with the trace of random programs', async (t) => {
  const counts = { aliases: 0, claims: 0 };
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => {
      const program = withProbes(randomProgram(seed, { cases: 1, statements: 14 }));
      const at = await fixture(program);
      const { pkg, file } = at;
      const cache = new FactCache();
      const trace = traceFunction(cache, functionAt(pkg, file, program.indexOf('func case0()'))!);
      const lines = program.split('\n');
      for (let step = 0; step < trace.stepCount; step++) {
        const { line } = trace.step(step);
        const name = PROBE.exec(lines[line - 1])?.[1];
        if (!name) continue;
        const offset = file.lines.endOf(line) - 1;
        const fn = functionAt(pkg, file, offset)!;
        const context = { cache, home: fn.home, line, links: undefined };
        const subject = subjectAt(context, fn, pathTo(fn.home.declaration, offset).at(-1)!)!;
        const memory = new Concrete(trace.snapshot(step));
        const { markdown } = hoverAt(cache, at, offset, { format: 'text' })!;
        const where = `line ${line}: ${markdown}\n${lines.map((text, index) => `${index + 1} ${text}`).join('\n')}`;
        counts.aliases += checkAliases(memory, subject, where);
        counts.claims += checkClaims(memory, name, markdown, where);
      }
    }),
    { ...propertyRuns(25), includeErrorInReport: true },
  );
  t.diagnostic(`${counts.aliases} aliases and ${counts.claims} claims checked`);
  assert.ok(counts.aliases > 100 && counts.claims > 100, 'the programs exercise too little');
});

function checkClaims(memory: Concrete, name: string, hover: string, where: string): number {
  const own = memory.cellOf(name);
  const verdicts = CLAIMS.map(([pattern, check]) => {
    const [claim, ...quoted] = pattern.exec(hover) ?? [];
    const verdict = claim && own ? check(memory, own, ...quoted) : undefined;
    assert.notEqual(verdict, false, `"${claim}" is false on ${where}`);
    return verdict;
  });
  return verdicts.filter(Boolean).length;
}

/** Compares the subject with every variable that it points into or shares a target with. */
function checkAliases(memory: Concrete, subject: Subject, where: string): number {
  const { facts, point } = subject;
  const target = memory.pointeeOf(memory.cellOf(subject.text));
  const referents = targetsOf(facts.space, subject.contents);
  // Memory from elsewhere may be any memory that other code can reach.
  const isOpen = ({ object }: FlowCell) => point.state.slot(object).exposure === WRITABLE;
  const isForeign = ({ object }: FlowCell) => object.external && !object.local;
  const isAnything = ({ object: { origin } }: FlowCell): boolean =>
    origin.kind === 'pointee'
      ? isAnything(origin.holder)
      : origin.kind === 'collapsed' || origin.kind === 'result';
  const mayBeSame = (a: FlowCell, b: FlowCell) =>
    a.overlaps(b) ||
    isAnything(a) ||
    isAnything(b) ||
    (isForeign(a) && isOpen(b)) ||
    (isForeign(b) && isOpen(a));
  let count = 0;
  for (const local of facts.fn.locals) {
    const name = local.variable?.name;
    const variable = name && name !== subject.text ? memory.cellOf(name) : undefined;
    if (!target || !variable) continue;
    const { root } = facts.space.variable(local);
    const otherTarget = memory.pointeeOf(variable);
    const candidates = [
      ...(memory.overlap(target, variable) ? [[root]] : []),
      ...(otherTarget && memory.overlap(target, otherTarget)
        ? [targetsOf(facts.space, contentsIn(point, root))]
        : []),
    ];
    for (const cells of candidates) {
      const isAllowed = referents.some((a) => cells.some((b) => mayBeSame(a, b)));
      assert.ok(isAllowed, `flow denies the alias with ${name} on ${where}`);
      count++;
    }
  }
  return count;
}

/** After each statement of the generated functions, mentions two of the variables in scope, taking turns. */
function withProbes(program: string): string {
  const start = program.indexOf('func case0Helper');
  const scopes: string[][] = [];
  let turn = 0;
  const lines = program
    .slice(start)
    .split('\n')
    .flatMap((line) => {
      const text = line.trim();
      if (text.startsWith('}')) scopes.pop();
      if (text.endsWith('{')) scopes.push([]);
      const declared = line.startsWith('func') ? text.match(/v\d+/g) : text.match(/\b(v\d+|root)(?= :=)/g);
      scopes.at(-1)?.push(...(declared ?? []));
      const names = scopes.flat();
      if (names.length === 0 || /^(return|_ =|show|fmt)/.test(text)) return [line];
      return [line, ...[turn++, turn++].map((index) => `_ = ${names[index % names.length]}`)];
    });
  return program.slice(0, start) + lines.join('\n');
}
