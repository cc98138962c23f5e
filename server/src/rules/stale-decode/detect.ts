/** What one turn of a loop reads of a decoded value, although it may be left from the turn before. */
import type { FactCache } from '../../flow/cache';
import { shortNameOf } from '../../flow/callee-names';
import { refersTo } from '../../flow/carrying';
import { setsWhole } from '../../flow/copies';
import { type Decoding, repeatedDecodingsOf } from '../../flow/decoding';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { eventsOfOperation } from '../../flow/operation-effects';
import { hasWitness } from '../../flow/path/witness';
import { accumulates } from '../../flow/retention';
import { allAfter, type EventTest, findAfter, reaches } from '../../flow/timeline';
import { typeOfPart } from '../../flow/typing';
import { isInLoop, isInvariant } from '../../flow/variation';
import { isUnresolved } from '../../ir/callee-name';
import type { Node } from '../../syntax/ast';
import { contains, walk } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { isExported, namedTypeName } from '../../types/names';
import { coreType, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { reusedObjectsOf } from '../reused-object/detect';
import { type Harm, isReset, RESETTING_NAMES, uses } from './resets';

export interface StaleDecode {
  readonly decoding: Decoding;
  readonly use: FlowEvent;
  readonly harm: Harm;
  /** Code after the loop looks at the value too. */
  readonly isReadLater: boolean;
}

/** A field of the target, or all of a map or slice. */
interface Part {
  readonly cell: Cell;
  readonly type: Type;
}

export function staleDecodesOf(cache: FactCache, facts: Facts): StaleDecode[] {
  const stale = repeatedDecodingsOf(facts)
    .filter((decoding) => !hasSameInput(facts, decoding))
    .flatMap((decoding) => staleUseOf(cache, facts, decoding) ?? []);
  if (stale.length === 0) return [];
  const kept = reusedObjectsOf(cache, facts);
  return stale.filter(({ decoding: { cell, local } }) =>
    kept.every((other) => other.local !== local && other.local !== cell.object.local),
  );
}

/** As in a benchmark. A decoder of a stream gives something else each time. */
function hasSameInput(facts: Facts, { event: { call }, loop }: Decoding): boolean {
  const [input, , other] = call.args;
  const isText = input !== undefined && (kindOf(input.type) === 'slice' || kindOf(input.type) === 'string');
  return isText && !other && isInvariant(facts, input, loop);
}

function staleUseOf(cache: FactCache, facts: Facts, decoding: Decoding): StaleDecode | undefined {
  const { event: decode, cell, loop, isRenewal } = decoding;
  const isReadLater = isReadAfterLoop(facts, decoding);
  for (const part of partsOf(facts, decoding)) {
    const isUse: EventTest = (event) => event.at.operation !== decode.at.operation && uses(event, part.cell);
    for (const use of allAfter(facts, decode, (event) => isUse(event) && isInLoop(event, loop), isRenewal)) {
      // A value that is wanted afterwards is being layered, unless each turn also adds it to something.
      if (isReadLater && !isCollected(facts, use, cell)) continue;
      const harm = kindOf(part.type) === 'slice' && isKept(facts, use) ? 'overwrite' : 'leftover';
      if (!canSuffer(part, cell, harm)) continue;
      const resets: EventTest = (event) => isRenewal(event) || isReset(facts, event, part.cell, harm);
      const isShown =
        !resets(use) &&
        reaches(facts, decode, use, resets) &&
        reaches(facts, use, decode, resets) &&
        hasWitness(cache, facts, [
          { at: use },
          { at: decode, avoiding: resets },
          { at: use, avoiding: resets },
        ]);
      if (isShown) {
        const isOfPart = use.kind === 'read' && use.cell === part.cell;
        return { decoding, use, harm: isOfPart ? harm : 'leftover', isReadLater };
      }
    }
  }
  return undefined;
}

function partsOf(facts: Facts, decoding: Decoding): Part[] {
  const { cell, type } = decoding;
  const shape = coreType(type);
  if (shape.kind === 'unknown') return isUnresolvedStruct(facts, decoding) ? [{ cell, type }] : [];
  if (shape.kind !== 'struct') return [{ cell, type }];
  return shape.fields.flatMap((field, index) =>
    isDecoded(field) ? [{ cell: cell.child(index), type: typeOfPart(type, index) }] : [],
  );
}

/** Its type is from a dependency that is not there, but the loop reads its fields, and sets none. */
function isUnresolvedStruct({ fn: { info } }: Facts, { local, loop }: Decoding): boolean {
  const isField = (expr: Node): boolean =>
    expr.kind === 'SelectorExpr' &&
    (expr.operand.kind === 'Ident' ? info.entityOf(expr.operand) === local?.variable : isField(expr.operand));
  const methods = new Set<Node>();
  let [isRead, isSet] = [false, false];
  walk(loop.node, (node) => {
    if (node.kind === 'CallExpr') methods.add(node.callee);
    isRead ||= isField(node) && !methods.has(node);
    isSet ||= node.kind === 'AssignStmt' && node.left.some(isField);
    isSet ||= node.kind === 'CallExpr' && isField(node.callee) && RESETTING_NAMES.test(shortNameOf(node));
    return true;
  });
  return local !== undefined && isRead && !isSet;
}

function isDecoded({ name, embedded, tag }: Variable): boolean {
  return (isExported(name) || embedded === true) && !tag?.includes(':"-"');
}

/** Any field can be left out. A number or a string on its own is replaced whole, and so are a slice's plain elements. */
function canSuffer({ cell, type }: Part, target: Cell, harm: Harm): boolean {
  if (cell !== target) return true;
  const shape = coreType(type);
  if (shape.kind === 'pointer') return kindOf(shape.element) === 'struct';
  if (shape.kind !== 'slice') return shape.kind === 'map' || shape.kind === 'unknown';
  if (harm === 'leftover') return ['struct', 'map', 'pointer'].includes(kindOf(shape.element));
  const element = coreType(shape.element);
  const isBytes = element.kind === 'basic' && element.name === 'uint8';
  return !isBytes || namedTypeName(type) === 'encoding/json.RawMessage';
}

function isReadAfterLoop(facts: Facts, { event: decode, cell, loop, isRenewal }: Decoding): boolean {
  if (cell.object.external) return true;
  const decodes = repeatedDecodingsOf(facts).filter((other) => other.cell === cell);
  const isOutside = (event: FlowEvent): boolean => !contains(loop.node, event.node);
  const reads: EventTest = (event) =>
    isOutside(event) && (uses(event, cell) || (event.kind === 'keep' && event.carried.some(refersTo(cell))));
  const ends: EventTest = (event) =>
    isRenewal(event) ||
    (isOutside(event) && (setsWhole(event, cell) || decodes.some((other) => other.event === event)));
  return findAfter(facts, decode, reads, ends) !== undefined;
}

/** The statement appends, stores under a key, sends, or calls a handler. */
function isCollected(facts: Facts, use: FlowEvent, target: Cell): boolean {
  const { operation } = use.at;
  return (
    operation.kind === 'send' ||
    (operation.kind === 'call' && operation.callee.kind === 'indirect' && !isUnresolved(operation)) ||
    eventsOfOperation(facts, use).some(
      (event) =>
        event.kind === 'write' &&
        event.store !== undefined &&
        !target.overlaps(event.cell) &&
        (event.how === 'grow' || event.cell.isRepeated()),
    )
  );
}

/** The slice itself is kept, and not a copy of its elements. */
function isKept(facts: Facts, use: FlowEvent): boolean {
  if (use.kind !== 'read' || use.use !== 'copy') return false;
  return eventsOfOperation(facts, use).some(
    (event) =>
      event.kind === 'keep' && ['store', 'channel'].includes(event.sink) && accumulates(facts, event),
  );
}
