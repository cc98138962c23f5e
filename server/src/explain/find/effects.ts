/** A callee's writes, in the terms of one argument. */
import { ELEMENT } from '../../flow/memory/cell';
import { hasRoomFor } from '../../flow/memory/extent';
import { isUnavoidable } from '../../flow/sharing/paths';
import { samePath } from '../../flow/summary/effect-set';
import { callerPathOf } from '../../flow/summary/export-paths';
import { ANYTHING, DEREF, type WriteEffect } from '../../flow/summary/summary';
import { pointeeType, typeOfPart } from '../../flow/typing';
import { spellSteps } from '../../wording/spell';
import { type Claim, claim, must } from '../claims/claim';
import type { Lines, Memory } from '../claims/memory';
import { behavingKindOf, isReferenceKind } from '../kinds';
import { isSurelyFull } from './append';
import { nounBehind } from './memory';
import { visibleLength } from './names';
import type { Passing } from './passing';
import { linesOfNodes } from './source';
import { isExact } from './writes';

/** What the callee changes of the caller's: first what it always does, then what it may. */
export function calleeWritesClaims(passing: Passing): Claim[] {
  const { callee, contents, text } = passing;
  const all = writesOf(passing);
  const missed = isSurelyFull(contents)
    ? all.filter(({ needsRoom, path }) => needsRoom && path.steps.lastIndexOf(DEREF) === 0)
    : [];
  // What an `append` sets past the slice's end is not among the elements that the caller sees.
  const seen = all.filter((write) => !missed.includes(write) && !(write.how === 'extend' && write.needsRoom));
  const groups = [
    seen.filter((write) => write.how !== 'extend' && alwaysHappens(passing, write)),
    seen.filter((write) => write.how === 'extend' && alwaysHappens(passing, write)),
    seen.filter((write) => write.how === 'extend' && !alwaysHappens(passing, write)),
    seen.filter((write) => write.how !== 'extend' && !alwaysHappens(passing, write)),
  ];
  const told = new Set<string>();
  const claims = groups.flatMap((group) => {
    const fresh = clearestOf(passing, group).filter(
      ({ memory }) => !told.has(JSON.stringify(memory)) && (told.size === 0 || isNamed(memory)),
    );
    const targets = new Map(fresh.map(({ memory }) => [JSON.stringify(memory), memory]));
    for (const key of targets.keys()) told.add(key);
    const writes = fresh.map(({ write }) => write);
    const [first] = writes;
    if (!first) return [];
    return claim(alwaysHappens(passing, first), {
      kind: 'calleeWrites',
      callee,
      targets: [...targets.values()],
      inPlace: first.how === 'extend',
      at: linesIn(passing, writes),
    });
  });
  const late = missed.filter(({ how }) => how !== 'extend');
  if (late.length === 0) return claims;
  return [must({ kind: 'calleeMovesOn', callee, argument: text, at: linesIn(passing, late) }), ...claims];
}

/** The writes whose place has a name, if there are any. */
function clearestOf(
  passing: Passing,
  writes: readonly WriteEffect[],
): { write: WriteEffect; memory: Memory }[] {
  // How a library goes about changing what it is given is its own business.
  const isOpaque = !passing.inside && behavingKindOf(passing.type) === 'pointer';
  const all = writes.map((write) => {
    const { steps } = write.path;
    return { write, memory: memoryAt(passing, isOpaque && steps.length > 2 ? [ANYTHING] : steps) };
  });
  if (writes[0]?.how === 'extend') return all.filter(({ memory }) => memory.kind === 'elements');
  const named = all.filter(({ memory }) => isNamed(memory));
  return named.length > 0 ? named : all.slice(0, 1);
}

function isNamed({ kind }: Memory): boolean {
  return kind !== 'behind' && kind !== 'reachable';
}

function writesOf({ summary, input }: Passing): WriteEffect[] {
  return (summary?.effects ?? []).flatMap((effect) =>
    effect.kind === 'write' && effect.path.input === input ? [effect] : [],
  );
}

function alwaysHappens(
  { inside, contents }: Passing,
  { node, path, must, how, needsRoom }: WriteEffect,
): boolean {
  if (path.steps.at(-1) === ANYTHING || (needsRoom && hasRoomFor(contents.extent, 1) !== true)) return false;
  // A decoder or a reader that fails writes nothing.
  if (!inside) return must && how !== 'extend' && how !== 'refill';
  if (how === 'extend' && !inside.byKind.append.some((event) => event.node === node && event.fits)) {
    return false;
  }
  const writes = inside.byKind.write.filter(
    (write) =>
      write.how === how &&
      isExact(write) &&
      !write.at.cause?.closure &&
      samePath(callerPathOf(inside.fn, write.cell), path),
  );
  return isUnavoidable(inside, writes);
}

/** Lines are given only in the user's own code. */
function linesIn({ inside }: Passing, writes: readonly WriteEffect[]): Lines | undefined {
  const nodes = writes.flatMap(({ node }) => node ?? []);
  return inside && nodes.length > 0 ? linesOfNodes(inside.fn, nodes) : undefined;
}

/** As far along the path as the user could write it. */
function memoryAt(passing: Passing, path: readonly number[]): Memory {
  const exact = path.at(-1) === ANYTHING ? path.slice(0, -1) : path;
  let steps = exact.slice(0, nameableLength(passing, exact));
  const isCut = steps.length < path.length;
  const isElements = steps.at(-1) === ELEMENT && steps.at(-2) === DEREF;
  const isBehind = isElements || steps.at(-1) === DEREF;
  if (isBehind) steps = steps.slice(0, isElements ? -2 : -1);
  const text = spellSteps(passing.text, passing.type, steps);
  const type = steps.reduce(
    (outer, step) => (step === DEREF ? pointeeType(outer) : typeOfPart(outer, step)),
    passing.type,
  );
  const kind = behavingKindOf(type);
  if (text.startsWith('&')) return { kind: 'place', text: text.slice(1) };
  if (!isBehind && !isCut) return { kind: 'place', text };
  if (kind === 'slice' || kind === 'map') return { kind: kind === 'map' ? 'entries' : 'elements', text };
  if (kind === 'pointer') return { kind: 'behind', text, noun: nounBehind(passing, type) };
  // A struct that was reached through a pointer is itself the caller's.
  const isOwn = !isReferenceKind(kind) && steps.includes(DEREF);
  return isOwn ? { kind: 'place', text } : { kind: 'reachable', text };
}

/** What is in an interface has no name without an assertion. */
export function nameableLength(passing: Passing, steps: readonly number[]): number {
  let { type } = passing;
  for (const [depth, step] of steps.entries()) {
    if (['interface', 'typeparam', 'unknown', 'func'].includes(behavingKindOf(type))) return depth;
    if (visibleLength(passing, type, [step]) === 0) return depth;
    type = step === DEREF ? pointeeType(type) : typeOfPart(type, step);
  }
  return steps.length;
}
