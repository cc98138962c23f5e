/** The places where a function lets a map or slice be reached without its lock. */
import type { FlowEvent } from '../../flow/events';
import { lockCallsOf, locksHeldAt } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import { type Step, stepTo } from '../../flow/provenance/access';
import { originsOf, type Question } from '../../flow/provenance/origins';
import { pointeeType } from '../../flow/typing';
import type { Value } from '../../ir/ir';
import { load, loadLocal } from '../../ir/make';
import { rootOf, valuesOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { coreType, isInterface, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { expressionOf } from '../shared/fixing';

export interface Exit {
  readonly kind: 'return' | 'send' | 'use';
  readonly event: FlowEvent;
  readonly node: Node;
  readonly question: Question;
  /** That of the map or slice. */
  readonly type: Type;
}

const MAX_FIELD_DEPTH = 2;

export function returnsOf(facts: Facts): Exit[] {
  const { fn } = facts;
  return facts.byKind.exit.flatMap((event) =>
    fn.results.flatMap((result, index) => {
      const statement = event.node;
      const written = statement.kind === 'ReturnStmt' && statement.results.length === fn.results.length;
      const node = (written ? statement.results[index] : undefined) ?? statement;
      const whole = { fn, at: event.at, value: loadLocal(result, node), steps: [], isSure: true };
      const expr = isInterface(result.type) ? expressionOf(node) : undefined;
      const type = expr ? fn.info.typeOf(expr) : result.type;
      return containersIn(whole, contentTypeOf(whole, type)).map((found) => ({
        kind: 'return',
        event,
        node,
        ...found,
      }));
    }),
  );
}

/**
 * Another goroutine gets a map, on a channel or as an argument, and runs when the lock has been released. A slice that
 * is sent is mostly a batch that changes hands, and that a caller then replaces.
 */
export function sendsOf({ fn, byKind }: Facts): Exit[] {
  const sends = byKind.keep.filter(
    ({ sink, at }) => !at.cause && (sink === 'channel' || sink === 'goroutine'),
  );
  return sends.flatMap((event) =>
    event.values
      .filter(({ type }) => kindOf(type) === 'map')
      .map((value) => {
        const question = { fn, at: event.at, value, steps: [], isSure: true };
        return { kind: 'send', event, node: value.node, question, type: value.type };
      }),
  );
}

/** Reads of a local variable's map or slice, other than for its length, while no lock is held. */
export function unlockedUsesOf(facts: Facts): Exit[] {
  const { fn } = facts;
  const unlock = lockCallsOf(facts).find(({ takes, event }) => !takes && event.call.mode === 'call');
  if (!unlock) return [];
  const measured = new Set(
    valuesOf(fn)
      .flatMap(valuesOnlyMeasuredBy)
      .map(({ node }) => node),
  );
  return facts.byKind.read.flatMap((event) => {
    const { place, at, node } = event;
    if (!place || event.index < unlock.event.index || !isContainer(place.type) || measured.has(node)) {
      return [];
    }
    const root = rootOf(place);
    const isReturnedOrCopied =
      at.operation.kind === 'return' || (at.operation.kind === 'assign' && event.use === 'copy');
    if (root.kind !== 'local' || isReturnedOrCopied || locksHeldAt(facts, event).length > 0) return [];
    const question = { fn, at, value: load(place), steps: [], isSure: true };
    return [{ kind: 'use', event, node, question, type: place.type }];
  });
}

function isContainer(type: Type): boolean {
  return kindOf(type) === 'map' || kindOf(type) === 'slice';
}

/** What a new object holds leaves with it. A pointer to an object that was shared already hands out nothing more. */
function contentTypeOf(question: Question, type: Type): Type {
  if (kindOf(type) !== 'pointer') return type;
  const isNew = originsOf(question).every(({ root }) => root.kind === 'other');
  return isNew ? pointeeType(type) : type;
}

function containersIn(question: Question, type: Type): Pick<Exit, 'question' | 'type'>[] {
  if (isContainer(type)) return [{ question, type }];
  const shape = coreType(type);
  if (shape.kind !== 'struct' || question.steps.length === MAX_FIELD_DEPTH) return [];
  return shape.fields.flatMap((field) => {
    const steps: Step[] = [...question.steps, stepTo(field)];
    return containersIn({ ...question, steps }, field.type);
  });
}

function valuesOnlyMeasuredBy(value: Value): readonly Value[] {
  if (value.kind === 'binary') return [value.left, value.right];
  return value.kind === 'intrinsic' ? value.operands : [];
}
