/** Where the hovered use of a variable copies it to. */
import { isAlwaysNil } from '../../flow/memory/contents';
import { pointeeType } from '../../flow/typing';
import type { Expr, Node } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Box } from '../../ir/ir';
import { typeFactsOf } from '../../library/lookup';
import { isInteger } from '../../types/basics';
import { coreType } from '../../types/shape';
import { type Claim, claim, type Destination, must } from '../claims/claim';
import { isAggregate, isReferenceKind } from '../kinds';
import { occurrencesIn } from '../occurrences';
import { shallowClaim } from './parts';
import { sourceText, typeName } from './source';
import { onHeap, storageOfAllocation } from './storage';
import type { Subject } from './subject';

/** `outer` is the syntax around the subject, innermost last, without parentheses. */
export function destinationClaims(subject: Subject, outer: readonly Node[]): (Claim | undefined)[] {
  const { text, kind, type, contents } = subject;
  const destination =
    destinationOf(subject, outer) ?? (isAggregate(type) ? interfaceOf(subject, outer) : undefined);
  if (!destination) return [];
  const copiedInto = must({ kind: 'copiedInto', subject: text, typeKind: kind, destination });
  if (isReferenceKind(kind)) {
    return ['pointer', 'slice', 'map'].includes(kind) && !isAlwaysNil(contents) ? [copiedInto] : [];
  }
  if (isAggregate(type) && !typeFactsOf(type).immutable) {
    return [copiedInto, shallowClaim(subject, 'copy', type)];
  }
  return destination.kind !== 'place' && isChangedLater(subject) ? [copiedInto] : [];
}

/** Where Go allocates a copy of the subject, to put that in an interface. */
export function boxingClaim(subject: Subject): Claim | undefined {
  const { facts, text, kind, type } = subject;
  const box = isReferenceKind(kind) ? undefined : boxOf(subject);
  const storage = box && onHeap(storageOfAllocation(subject, facts.fn, box, text, 'box'));
  const isForLibrary = storage?.evidence?.steps.some(
    ({ cause }) => cause?.func && cause.func.home?.pkg.origin !== 'workspace',
  );
  if (!storage || (isAggregate(type) && !isForLibrary)) return storage;
  // Go keeps the integers below 256 ready, and allocates for the others.
  return claim(!isInteger(type), { kind: 'storage', subject: text, part: 'box', where: 'heap' });
}

function boxOf({ facts, node }: Subject): Box | undefined {
  const values = occurrencesIn(facts.fn).values.get(node) ?? [];
  return values
    .map(({ value }) => value)
    .find((value): value is Box => value.kind === 'box' && value.implicit);
}

/** What is printed or compared is put in an interface too, but nobody goes on to use that copy. */
function interfaceOf(subject: Subject, outer: readonly Node[]): Destination | undefined {
  const box = boxOf(subject);
  const isPassing = outer.at(-1)?.kind === 'CallExpr' || outer.at(-1)?.kind === 'BinaryExpr';
  return box && !isPassing ? { kind: 'interface', text: typeName(subject, box.type) } : undefined;
}

function destinationOf(subject: Subject, outer: readonly Node[]): Destination | undefined {
  const { info } = subject.facts.fn;
  const [parent, grandparent] = [outer.at(-1), outer.at(-2)];
  const isSubject = (expr: Expr | undefined): boolean => expr !== undefined && unparen(expr) === subject.node;
  const named = (kind: Destination['kind'], node: Node): Destination => ({
    kind,
    text: sourceText(subject, node),
  });
  const literal = parent?.kind === 'KeyValueExpr' ? grandparent : parent;
  if (literal?.kind === 'CompositeLit') {
    if (literal.type && literal.type.kind !== 'StructTypeExpr') return named('literal', literal.type);
    const type = info.typeOf(literal);
    return {
      kind: 'literal',
      text: typeName(subject, coreType(type).kind === 'pointer' ? pointeeType(type) : type),
    };
  }
  if (parent?.kind === 'SendStmt') {
    return isSubject(parent.value) ? named('channel', parent.channel) : undefined;
  }
  if (parent?.kind === 'CallExpr') {
    const [base, ...elements] = parent.args;
    const entity = parent.callee.kind === 'Ident' ? info.entityOf(parent.callee) : undefined;
    const isAppended =
      entity?.kind === 'builtin' && entity.name === 'append' && !parent.spread && elements.some(isSubject);
    return isAppended && base ? named('append', base) : undefined;
  }
  if (parent?.kind !== 'AssignStmt' || parent.operator !== '=') return undefined;
  const target = parent.left[parent.right.findIndex(isSubject)];
  if (!target || target.kind === 'Ident') return undefined;
  const isEntry = target.kind === 'IndexExpr' && coreType(info.typeOf(target.operand)).kind === 'map';
  return isEntry ? named('map', target.operand) : named('place', target);
}

function isChangedLater({ facts, cells, node }: Subject): boolean {
  return facts.byKind.write.some(
    (write) =>
      write.node.start > node.end &&
      !write.store?.declares &&
      cells.some((cell) => cell.overlaps(write.cell)),
  );
}
