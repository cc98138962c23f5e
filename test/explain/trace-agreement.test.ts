// Against the tracer: a must-claim holds at every visit, and flow denies no alias that happens.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { takeAll } from '../../server/src/base/steps';
import { type Subject, subjectAt } from '../../server/src/explain/find/subject';
import { hoverAt } from '../../server/src/explain/hover';
import { FactCache } from '../../server/src/flow/cache';
import type { Cell as FlowCell } from '../../server/src/flow/memory/cell';
import { targetsOf } from '../../server/src/flow/memory/contents';
import { WRITABLE } from '../../server/src/flow/memory/state';
import { contentsIn } from '../../server/src/flow/sharing/point';
import { functionAt } from '../../server/src/ir/functions';
import { pathTo } from '../../server/src/syntax/walk';
import { traceFunction } from '../../server/src/trace/run';
import type { Trace } from '../../server/src/trace/trace';
import { type Fixture, fixture } from '../support/fixture';
import { needsGo } from '../support/needs';
import { propertyRuns } from '../support/property';
import { randomProgram } from '../support/random-program';
import { Concrete } from './concrete';
import { verdictOn } from './verdicts';

const NAMES = /"(?:\\.|[^"\\])*"|\/\/.*|([A-Za-z_]\w*)/g;
/** In these, memory changes between the start of the line and a name on it, or the line is several steps. */
const UNSTEADY = /&&|\|\||;|<-|\b(for|func|go|defer|return|switch|case|select|else)\b|\(.*\(|[,(]$/;
const MAX_STEPS = 400;

const programs = join(__dirname, '../trace/programs');

test('hovers and flow agree with the trace of random programs', async (t) => {
  const counts = { aliases: 0, claims: 0 };
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.nat()), async (seed) => {
      const program = withProbes(randomProgram(seed, { cases: 1, statements: 14 }));
      checkProgram(await fixture(program), 'func case0()', counts);
    }),
    { ...propertyRuns(15), includeErrorInReport: true },
  );
  t.diagnostic(`${counts.aliases} aliases and ${counts.claims} claims checked`);
  assert.ok(counts.aliases > 100 && counts.claims > 100, 'the programs exercise too little');
});

test("they agree with the trace of the tracer's own programs", needsGo, async (t) => {
  const counts = { aliases: 0, claims: 0 };
  for (const name of readdirSync(programs).filter((each) => each !== 'go.mod')) {
    const source = readFileSync(join(programs, name, 'main.go'), 'utf8');
    checkProgram(await fixture(source, { go: true }), 'func main()', counts);
  }
  t.diagnostic(`${counts.aliases} aliases and ${counts.claims} claims checked`);
  assert.ok(counts.aliases > 50 && counts.claims > 300, 'the programs exercise too little');
});

function checkProgram(at: Fixture, entry: string, counts: { aliases: number; claims: number }): void {
  const { pkg, file } = at;
  const cache = new FactCache();
  const listing = numbered(file.text);
  const trace = takeAll(traceFunction(cache, functionAt(pkg, file, file.text.indexOf(entry))!));
  for (const { line, before, after } of visitsOf(trace, file.path)) {
    const start = file.lines.startOf(line);
    const text = file.text.slice(start, file.lines.endOf(line));
    if (UNSTEADY.test(text.replace('fmt.Println(', ''))) continue;
    const [earlier, later] = [new Concrete(trace.snapshot(before)), new Concrete(trace.snapshot(after))];
    for (const token of text.matchAll(NAMES)) {
      const offset = start + token.index;
      const fn = functionAt(pkg, file, offset)!;
      const [outer, ident] = pathTo(fn.home.declaration, offset).slice(-2);
      const node = outer.kind === 'SelectorExpr' && outer.name === ident ? outer : ident;
      const subject = token[1] && subjectAt({ cache, home: fn.home, line, links: undefined }, fn, node);
      const hover = subject && hoverAt(cache, at, offset, { format: 'text' });
      if (!subject || !hover) continue;
      const memory = subject.store ? later : earlier;
      const where = `${line}:${token.index + 1}: ${hover.markdown}\n${listing}`;
      const isCall = hover.claims.some(({ kind }) => kind === 'passes') && !text.includes('=');
      for (const claim of hover.claims.filter(({ certainty }) => certainty === 'must')) {
        const verdict = verdictOn(claim, memory, isCall ? later : undefined);
        assert.notEqual(verdict, false, `the claim "${claim.kind}" is false at ${where}`);
        if (verdict) counts.claims++;
      }
      if (subject.local) counts.aliases += checkAliases(memory, subject, where);
    }
  }
}

/** Each run of a line, with the steps whose memory is that just before it and just after it. */
function* visitsOf(trace: Trace, path: string): Generator<{ line: number; before: number; after: number }> {
  const steps = Array.from({ length: Math.min(trace.stepCount, MAX_STEPS) }, (_, index) => trace.step(index));
  const nextInFrame = (from: number) =>
    steps.findIndex(({ depth }, index) => index > from && depth <= steps[from].depth);
  for (const [before, previous] of steps.entries()) {
    let after = nextInFrame(before);
    // A line with a call has a step on the way in, and one on the way out.
    while (after >= 0 && steps[nextInFrame(after)]?.line === steps[after].line) after = nextInFrame(after);
    const step = steps[after];
    const isSameFrame = step?.depth === previous.depth && step.function === previous.function;
    const isAlone = steps.slice(before, after + 1).every(({ goroutine }) => goroutine === previous.goroutine);
    const isWhole = after + 1 < steps.length && !step?.panics;
    if (isSameFrame && isAlone && isWhole && step.path === path && step.line !== previous.line) {
      yield { line: step.line, before, after };
    }
  }
}

function numbered(program: string): string {
  return program
    .split('\n')
    .map((text, index) => `${index + 1} ${text}`)
    .join('\n');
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
