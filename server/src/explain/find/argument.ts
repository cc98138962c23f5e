/** What a callee gets, and what it does with that. */
import { dispatchOf } from '../../flow/dispatch';
import type { Facts } from '../../flow/interpret/analyse';
import { allAtoms, isAlwaysNil } from '../../flow/memory/contents';
import { holdsReferences } from '../../flow/memory/references';
import { ELEMENT } from '../../flow/memory/cell';
import { calledFunc } from '../../flow/summary/library';
import type { Shape } from '../../flow/summary/summary';
import { typeOfPart } from '../../flow/typing';
import type { Call, Local } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { behaviourOf } from '../../library/lookup';
import { textOf } from '../../syntax/walk';
import { type Claim, may, must } from '../claims/claim';
import { behavingKindOf, isAggregate, isReferenceKind } from '../kinds';
import { nameOf } from './closure';
import { dispatchedClaims } from './dispatch';
import { calleeWritesClaims } from './effects';
import { isHandedBack, reassignmentKind, reassignmentsOf } from './parameter';
import type { Passing } from './passing';
import { isOnlyRead } from './read-only';
import { linesOfEach } from './source';

/** Empty unless there is more to say than that a value is copied. */
export function argumentClaims(passing: Passing, facts: Facts, call: Call): Claim[] {
  const { callee, text, type, contents } = passing;
  const typeKind = behavingKindOf(type);
  const isNil = isReferenceKind(typeKind) && isAlwaysNil(contents);
  const consequences = [
    ...missesClaims(passing),
    ...(isNil
      ? []
      : [...changesClaims(passing, facts, call), ...handsOnClaims(passing), ...keepsClaims(passing, call)]),
  ];
  const isTelling = consequences.some((each) => each.kind !== 'calleeKeeps' || each.how !== 'not');
  if (!isTelling && (passing.isPacked || !isAggregate(type))) return [];
  if (typeKind === 'interface' || typeKind === 'func' || typeKind === 'chan') return consequences;
  const given = text.startsWith('&') ? 'address' : 'value';
  const form = isNil ? 'nil' : given;
  return [must({ kind: 'passes', callee, argument: withoutAddress(text), typeKind, form }), ...consequences];
}

/** What the callee, or each method behind its interface, changes of the caller's. */
export function changesClaims(passing: Passing, facts: Facts, call: Call): Claim[] {
  const { callee, text, type, contents, summary, input } = passing;
  const isFilled = summary?.effects.some(
    (effect) =>
      effect.kind === 'signal' &&
      effect.signal === 'fill' &&
      effect.path.input === input &&
      effect.path.steps.length === 0,
  );
  if (isFilled && !['pointer', 'interface', 'typeparam', 'unknown'].includes(behavingKindOf(type))) {
    return [must({ kind: 'cannotFill', callee, argument: text })];
  }
  // A value that leads nowhere gives the callee nothing of the caller's to change.
  if (!allAtoms(contents).some(({ kind }) => kind !== 'nil')) return [];
  const dispatch = dispatchOf(passing.cache, facts, call);
  return dispatch ? dispatchedClaims(passing, dispatch) : calleeWritesClaims(passing);
}

/** What the callee does to its own copy. */
export function missesClaims(passing: Passing): Claim[] {
  const { inside, callee, text } = passing;
  const param = inside?.fn.params[passing.input];
  if (!inside || !param?.variable || isHandedBack(inside, param)) return [];
  const common = {
    kind: 'calleeMisses',
    callee,
    argument: withoutAddress(text),
    parameter: nameOf(param),
  } as const;
  if (!isReferenceKind(behavingKindOf(param.type))) {
    const writes = inside.byKind.write.filter(
      ({ cell, imprecise, certain }) => cell.object.local === param && certain && !imprecise,
    );
    return writes.length > 0 ? [must({ ...common, how: 'write', at: linesOfEach(inside.fn, writes) })] : [];
  }
  const writes = reassignmentsOf(inside, param);
  const how = reassignmentKind(inside, writes);
  if (!how) return [];
  const isAddress = text.startsWith('&') && behavingKindOf(param.type) === 'pointer';
  return [must({ ...common, how: isAddress ? 'repoint' : how, at: linesOfEach(inside.fn, writes) })];
}

/** Where the callee may keep the reference, if that is known. */
export function keptClaims({ summary, input, callee, text }: Passing): Claim[] {
  const sinks = (summary?.effects ?? []).flatMap((effect) => {
    const isWhole = effect.path.input === input && effect.path.steps.length === 0;
    return effect.kind === 'keep' && isWhole && effect.into?.input !== input ? [effect.sink] : [];
  });
  if (sinks.every((sink) => sink === 'unknown')) return [];
  const how = sinks.includes('goroutine') ? 'goroutine' : 'stored';
  return [may({ kind: 'calleeKeeps', callee, argument: text, how })];
}

/** The callee passes its parameter straight on to a method of an interface. */
function handsOnClaims(passing: Passing): Claim[] {
  const { inside, callee, text, type } = passing;
  const param = inside?.fn.params[passing.input];
  if (!inside || !param || !['pointer', 'slice', 'map'].includes(behavingKindOf(type))) return [];
  if (reassignmentsOf(inside, param).length > 0) return [];
  for (const { call, summary } of inside.byKind.call) {
    const input = call.callee.kind === 'dynamic' && !summary ? inputOf(inside, call, param) : -1;
    if (input < 1) continue;
    const dispatch = dispatchOf(passing.cache, inside, call);
    const method = textOf(inside.fn.home.declaration.file, call.node.callee);
    const handsOn = may({
      kind: 'handsOn',
      callee,
      argument: text,
      method,
      at: linesOfEach(inside.fn, [call]),
    });
    return [
      handsOn,
      ...(dispatch ? dispatchedClaims({ ...passing, input }, { ...dispatch, isCertain: false }) : []),
    ];
  }
  return [];
}

function inputOf({ fn }: Facts, { args }: Call, param: Local): number {
  return args.findIndex((arg) => {
    const source = sourceOf(fn, arg);
    const value = source.kind === 'box' ? source.operand : source;
    return value.kind === 'load' && value.place.kind === 'local' && value.place.local === param;
  });
}

function keepsClaims(passing: Passing, call: Call): Claim[] {
  const { summary, input, inside, type, callee, text } = passing;
  const typeKind = behavingKindOf(type);
  if (!summary || !['pointer', 'slice', 'map'].includes(typeKind)) return [];
  const kept = keptClaims(passing);
  if (kept.length > 0) return kept;
  const argument = withoutAddress(text);
  const shapes = summary.results.flatMap(shapesIn);
  const sources = shapes.flatMap((shape) => shape.sources).filter((source) => source.input === input);
  if (behaviourOf(calledFunc(call))?.clones === input) {
    const how = holdsReferences(typeOfPart(type, ELEMENT)) ? 'elements' : 'nothing';
    return [must({ kind: 'resultShares', callee, argument, how })];
  }
  if (sources.length > 0) return [may({ kind: 'resultShares', callee, argument, how: 'memory' })];
  const param = inside?.fn.params[input];
  if (!inside || !param) return [];
  if (isOnlyRead(inside, param)) {
    return [
      must({
        kind: 'onlyRead',
        subject: argument,
        typeKind: argument === text ? typeKind : 'struct',
        by: callee,
      }),
    ];
  }
  const mayKeep = summary.effects.some(
    (effect) =>
      effect.path.input === input &&
      (effect.kind === 'keep' || (effect.kind === 'signal' && effect.signal === 'invoke')),
  );
  if (mayKeep || shapes.some(({ unknown }) => unknown)) return [];
  return [must({ kind: 'calleeKeeps', callee, argument: text, how: 'not' })];
}

export function shapesIn(shape: Shape): Shape[] {
  const inner = [...(shape.made ? [shape.made] : []), ...shape.parts.map(([, part]) => part)];
  return [shape, ...inner.flatMap(shapesIn)];
}

export function withoutAddress(text: string): string {
  return text.replace(/^&/, '');
}
