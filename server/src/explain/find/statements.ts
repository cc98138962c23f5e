/** What one `range`, type switch, `go` or `defer` copies and shares. */
import { spawnedArgumentOf } from '../../flow/goroutines';
import type { Facts } from '../../flow/interpret/analyse';
import { referencePartsOf } from '../../flow/sharing/route';
import type { Call, IrFunction, Iteration, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import type { Expr, Ident } from '../../syntax/ast';
import { sizeOf } from '../../types/layout';
import { coreType, kindOf } from '../../types/shape';
import type { Context } from '../../wording/context';
import { spellValue } from '../../wording/spell';
import { type Claim, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import type { Memory } from '../claims/memory';
import { nameOf } from './closure';
import { nounBehind } from './memory';
import { shallowClaim } from './parts';
import { bytesOf, ownerName, sourceText } from './source';

export function explainRange(context: Context, facts: Facts, iteration: Iteration): Explanation | undefined {
  const { node, over } = iteration;
  const subject = sourceText(context, node.subject);
  if (over === 'string') return explanation('range', [must({ kind: 'ranges', subject, over })]);
  if (over === 'function' || over === 'unknown' || kindOf(facts.fn.info.typeOf(node.subject)) === 'basic') {
    return undefined;
  }
  const gives = over === 'map' || over === 'channel' ? 'values' : 'elements';
  const target = over === 'channel' ? node.key : node.value;
  if (!target || (target.kind === 'Ident' && target.name === '_')) {
    return gives === 'values'
      ? undefined
      : explanation('range', [must({ kind: 'ranges', subject, over: gives })]);
  }
  const container = coreType(iteration.subject.type);
  const shape = container.kind === 'pointer' ? coreType(container.element) : container;
  const element = 'element' in shape ? shape.element : undefined;
  const bytes = sizeOf(container, context.home.pkg.target);
  return explanation('range', [
    must({ kind: 'ranges', subject, over: gives, variable: sourceText(context, target) }),
    element && bytesOf(context, element),
    container.kind === 'array' ? must({ kind: 'rangesOverCopy', subject, bytes }) : undefined,
    element && shallowClaim(context, 'turn', element),
  ]);
}

/** The name stands for a different variable in each clause. */
export function explainTypeSwitch(context: Context, binding: Ident, subject: Expr): Explanation {
  return explanation('interface', [
    must({ kind: 'unboxes', subject: binding.name, source: sourceText(context, subject) }),
  ]);
}

export function explainDefer(context: Context, fn: IrFunction, call: Call): Explanation | undefined {
  const captured = capturedBy(fn, call.callee.kind === 'indirect' ? call.callee.value : undefined);
  // An address is the same whenever it is taken.
  const evaluated = call.args
    .flatMap((arg) => writtenArguments(fn, arg))
    .filter(({ kind }) => kind !== 'address')
    .map((value) => spellValue(context, value));
  const isTelling = evaluated.length > 0 || captured.length > 0;
  return isTelling
    ? explanation('closure', [must({ kind: 'defers', owner: ownerName(fn), evaluated, captured })])
    : undefined;
}

/** What a goroutine gets a copy of; and what it is given to share, where nothing is known of what it does with that. */
export function handOverClaim(
  context: Context,
  fn: IrFunction,
  call: Call,
  isUseUnknown: boolean,
): Claim | undefined {
  const spawned = spawnedArgumentOf(call);
  const written = spawned ? [spawned] : call.args.flatMap((arg) => writtenArguments(fn, arg));
  const callee = call.callee.kind === 'indirect' ? [call.callee.value] : [];
  const captured = [...callee, ...written].flatMap((value) => capturedBy(fn, value));
  const args = written.filter((value) => sourceOf(fn, value).kind !== 'closure' && value.kind !== 'function');
  const isShared = (value: Value): boolean => referencePartsOf(value.type).length > 0;
  const given = [
    ...captured.map((text): Memory => ({ kind: 'place', text })),
    ...args.filter(isShared).map((value) => sharedMemory(context, value)),
  ];
  const shared = isUseUnknown ? given : [];
  const copied = args.filter((value) => !isShared(value)).map((value) => spellValue(context, value));
  const isTelling = shared.length > 0 || copied.length > 0;
  return isTelling ? must({ kind: 'spawns', owner: ownerName(fn), shared, copied }) : undefined;
}

function capturedBy(fn: IrFunction, func: Value | undefined): string[] {
  const source = func && sourceOf(fn, func);
  return source?.kind === 'closure' ? source.captured.map(nameOf) : [];
}

/** Without constants, and without the slice and the interfaces that Go wraps them in. */
function writtenArguments(fn: IrFunction, argument: Value): Value[] {
  const value = sourceOf(fn, argument);
  if (value.kind === 'box') return writtenArguments(fn, value.operand);
  if (value.kind === 'sliceLiteral' && value.implicit) {
    return value.parts.flatMap((part) => writtenArguments(fn, part.value));
  }
  return value.kind === 'constant' || value.kind === 'zero' ? [] : [value];
}

function sharedMemory(context: Context, value: Value): Memory {
  const text = spellValue(context, value);
  if (value.kind === 'address') return { kind: 'place', text: text.slice(1) };
  const noun = nounBehind(context, value.type);
  return noun === 'value' ? { kind: 'reachable', text } : { kind: 'behind', text, noun };
}
