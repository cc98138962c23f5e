/** What one `&`, `*`, `new`, `make`, literal, conversion, `append` or `copy` does to memory. */
import { shareTarget } from '../../flow/carrying';
import type { Facts } from '../../flow/interpret/analyse';
import { ELEMENT } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { reaches } from '../../flow/timeline';
import { typeOfPart } from '../../flow/typing';
import type { Address, Append, Box, Call, Convert, LocalPlace, Place, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { rootOf } from '../../ir/visit';
import { coreType, kindOf } from '../../types/shape';
import type { Context } from '../../wording/context';
import { spellPlace } from '../../wording/spell';
import { type Claim, may, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import type { Memory } from '../claims/memory';
import { behavingKindOf, isAggregate, isReference } from '../kinds';
import type { PlaceOccurrence } from '../occurrences';
import { appendClaim } from './append';
import { memoryOf, nounBehind } from './memory';
import { nilDereferenceClaim } from './nil';
import { originOf } from './origin';
import { shallowClaim } from './parts';
import { reachOf, sharesClaims } from './reference';
import { loopVariableClaim } from './scope';
import { explainSlice, lengthClaim } from './slice';
import { bytesOf, kindAndSizeOf, linesOfEach, sourceText, typeName } from './source';
import { storageOfAllocation, storageOfLocal } from './storage';
import { subjectAt } from './subject';

/** Undefined for a value that neither allocates nor takes an address. */
export function explainOperator(context: Context, facts: Facts, value: Value): Explanation | undefined {
  switch (value.kind) {
    case 'address':
      return value.implicit ? undefined : explainAddress(context, facts, value);
    case 'allocate':
    case 'make':
    case 'mapLiteral':
    case 'sliceLiteral':
      return explainAllocation(context, facts, value);
    case 'append':
      return explainAppend(context, facts, value);
    case 'convert':
      return explainConversion(context, facts, value);
    case 'box':
      return value.implicit ? undefined : explainBox(context, facts, value);
    default:
      return undefined;
  }
}

export function explainDereference(
  context: Context,
  facts: Facts,
  { place, store }: PlaceOccurrence,
): Explanation | undefined {
  if (place.kind !== 'deref') return undefined;
  const subject = sourceText(context, place.node);
  const panics = nilDereferenceClaim(context, facts, subject, place.pointer);
  if (panics) return explanation('nil', [panics]);
  const isCopied = !store && facts.byKind.read.some((read) => read.place === place && read.use === 'copy');
  const reading = isCopied ? 'copy' : 'inspect';
  const target = targetOf(context, facts, place.pointer);
  return explanation('pointer', [
    must({ kind: 'dereferences', subject, target, use: store ? 'overwrite' : reading }),
    bytesOf(context, place.type),
    isCopied ? shallowClaim(context, 'copy', place.type) : undefined,
  ]);
}

export function explainCopy(
  context: Context,
  facts: Facts,
  { args: [target, from] }: Call,
): Explanation | undefined {
  if (!target || !from) return undefined;
  const [destination, source] = [sourceText(context, target.node), sourceText(context, from.node)];
  const [room, available] = [target, from].map((value) => facts.contentsOf(value).extent.length);
  const known = room === undefined || !available ? undefined : Math.min(room, available);
  return explanation('slice', [
    must({ kind: 'copiesElements', source, destination, count: room === 0 ? 0 : known }),
    room === 0 ? undefined : shallowClaim(context, 'element', typeOfPart(target.type, ELEMENT)),
  ]);
}

/** What a pointer leads to, as the hover on that pointer says it. */
function targetOf(context: Context, facts: Facts, pointer: Value): Memory {
  const subject = subjectAt(context, facts.fn, pointer.node);
  const [cell, other] = targetsOf(facts.space, facts.contentsOf(pointer));
  const memory = subject && cell && !other ? memoryOf(subject, cell, pointer.type) : undefined;
  if (memory && memory.kind !== 'returned') return memory;
  return { kind: 'behind', text: sourceText(context, pointer.node), noun: nounBehind(context, pointer.type) };
}

function explainAddress(context: Context, facts: Facts, address: Address): Explanation | undefined {
  const subject = sourceText(context, address.node);
  const root = rootOf(address.place);
  const pointsTo = (target: Memory): Claim =>
    must({ kind: 'pointsTo', subject, typeKind: 'pointer', targets: [target] });
  if (root.kind === 'local') {
    return explainAddressOfLocal(
      context,
      facts,
      root,
      subject,
      pointsTo({ kind: 'place', text: spellPlace(context, address.place) }),
    );
  }
  if (root.kind === 'deref' && address.place !== root) {
    const target = partOf(targetOf(context, facts, root.pointer), address.place);
    return explanation('pointer', [pointsTo(target)]);
  }
  if (root.kind !== 'sliceElement') return undefined;
  const slice = sourceText(context, root.slice.node);
  const taking = facts.byKind.read.find(({ node }) => node === root.slice.node);
  const appends = facts.byKind.append.filter(
    (append) =>
      shareTarget(facts, append.base, facts.contentsOf(root.slice)) &&
      taking &&
      reaches(facts, taking, append),
  );
  return explanation('pointer', [
    pointsTo(partOf({ kind: 'element', text: slice }, address.place)),
    appends.length > 0 ? may({ kind: 'leftBehind', slice, at: linesOfEach(context, appends) }) : undefined,
  ]);
}

/** The place, given what its root is. */
function partOf(root: Memory, place: Place): Memory {
  if (place.kind === 'element') return { kind: 'part', of: partOf(root, place.base) };
  if (place.kind !== 'field') return root;
  const outer = partOf(root, place.base);
  const { name } = place.field;
  const isNested = outer.kind === 'part' && outer.field !== undefined;
  return isNested ? { ...outer, field: `${outer.field}.${name}` } : { kind: 'part', of: outer, field: name };
}

function explainAddressOfLocal(
  context: Context,
  facts: Facts,
  { local, node }: LocalPlace,
  subject: string,
  pointsTo: Claim,
): Explanation | undefined {
  if (!local.variable) return undefined;
  const storage = storageOfLocal(context, facts.fn, local);
  const variable = subjectAt(context, facts.fn, node);
  const origin = variable && originOf(variable);
  const isCopy = origin && origin.kind !== 'receive' && (origin.kind !== 'copy' || !isReference(local.type));
  return explanation(storage?.where === 'heap' ? 'heap' : 'pointer', [
    isCopy ? must({ kind: 'addressOfCopy', subject, original: origin.original }) : pointsTo,
    loopVariableClaim(facts.fn, local),
    storage,
  ]);
}

function explainAllocation(context: Context, facts: Facts, value: Value): Explanation | undefined {
  if (value.kind === 'sliceLiteral' && value.implicit) return undefined;
  const shape = coreType(value.type);
  const storage = storageOfAllocation(context, facts.fn, value, sourceText(context, value.node), 'new');
  if (shape.kind !== 'slice') {
    const allocates = must({ kind: 'allocates', noun: nounBehind(context, value.type), isArray: false });
    if (shape.kind === 'chan') {
      return explanation('channel', [allocates, storage && { ...storage, evidence: undefined }]);
    }
    return explanation('heap', [
      allocates,
      shape.kind === 'pointer' ? bytesOf(context, shape.element) : undefined,
      storage,
    ]);
  }
  const { length, capacity } = facts.contentsOf(value).extent;
  // An empty slice needs no array.
  if (capacity === 0) {
    return explanation('slice', [
      kindAndSizeOf(context, value.type),
      lengthClaim(sourceText(context, value.node), { offset: 0, length, capacity }),
    ]);
  }
  return explanation('slice', [
    must({
      kind: 'allocates',
      noun: { type: typeName(context, shape.element) },
      isArray: true,
      count: capacity,
    }),
    bytesOf(context, { kind: 'array', length: capacity, element: shape.element }),
    value.kind === 'make' && length ? must({ kind: 'startsWithZeros', count: length }) : undefined,
    storage,
  ]);
}

function explainAppend(context: Context, facts: Facts, value: Append): Explanation {
  const base = sourceOf(facts.fn, value.base);
  const { extent } = facts.contentsOf(value.base);
  const appends = appendClaim(context, facts, value);
  const length = extent.capacity ? lengthClaim(sourceText(context, base.node), extent) : undefined;
  const subject = subjectAt(context, facts.fn, base.kind === 'slice' ? base.operand.node : base.node);
  if (subject?.kind !== 'slice') return explanation('slice', [appends, length]);
  const isInPlace = base.kind === 'load' && appends.kind === 'appends' && appends.how === 'inPlace';
  const overwrites = explainSlice(subject).claims.find((each) => each.kind === 'appendOverwrites');
  const isOverwriting = isInPlace && value.elements.length > 0 && overwrites?.certainty === 'must';
  return explanation('slice', [
    appends,
    length,
    isOverwriting ? { ...overwrites, isHovered: true } : undefined,
    ...sharesClaims(subject, reachOf(subject).sharers),
  ]);
}

function explainConversion(context: Context, facts: Facts, value: Convert): Explanation | undefined {
  const kinds = [kindOf(value.operand.type), kindOf(value.type)].sort().join(' ');
  if (kinds !== 'slice string' || value.operand.kind === 'constant') return undefined;
  const source = sourceText(context, value.operand.node);
  return explanation('string', [
    must({ kind: 'convertsText', source }),
    storageOfAllocation(context, facts.fn, value, source, 'copy'),
  ]);
}

function explainBox(context: Context, facts: Facts, box: Box): Explanation {
  const { node, type } = box.operand;
  const subject = sourceText(context, node);
  const destination = { kind: 'interface', text: typeName(context, box.type) } as const;
  return explanation('interface', [
    must({ kind: 'copiedInto', subject, typeKind: behavingKindOf(type), destination }),
    bytesOf(context, type),
    isAggregate(type) ? shallowClaim(context, 'copy', type) : undefined,
    storageOfAllocation(context, facts.fn, box, subject, 'copy'),
  ]);
}
