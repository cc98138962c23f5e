/** A type's layout, and what a copy of it duplicates and shares. */
import { holdsLock } from '../../flow/locks';
import { holdsReferences } from '../../flow/memory/references';
import type { Variable } from '../../types/entity';
import { alignOf, fieldOffsets, sizeOf } from '../../types/layout';
import { isVisibleFrom } from '../../types/names';
import { coreType, kindOf } from '../../types/shape';
import type { NamedType, StructType, Type } from '../../types/type';
import type { Context } from '../../wording/context';
import { spellSteps } from '../../wording/spell';
import { type Claim, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import { behavingKindOf } from '../kinds';
import type { Segment } from '../picture';
import { methodSetClaim } from './method-sets';
import { sharedFieldsOf, visiblePartsOf } from './names';
import { kindAndSizeOf, typeName } from './source';

interface Slot {
  readonly field: Variable;
  readonly offset: number;
  readonly size: number;
  /** The unused bytes after it. */
  readonly padding: number;
}

/** In characters: what fits across a hover, and what a range of bytes takes. */
const LAYOUT_WIDTH = 90;
const MIN_SEGMENT_WIDTH = 7;

/** Undefined for a type that has nothing to say about memory, such as `int` or an interface. */
export function explainType(context: Context, type: Type): Explanation | undefined {
  const shape = coreType(type);
  if (type.kind !== 'named' || shape.kind === 'interface' || shape.kind === 'unknown') return undefined;
  const methods = methodSetClaim(context, type);
  if (shape.kind === 'struct') return explainStruct(context, type, shape, methods);
  const isTelling = ['slice', 'map', 'chan', 'pointer', 'array'].includes(shape.kind);
  if (!isTelling && !methods) return undefined;
  const copies = must({ kind: 'copiesAs', type: typeName(context, type), typeKind: kindOf(type) });
  const topic = shape.kind === 'slice' || shape.kind === 'map' ? shape.kind : 'value';
  return explanation(topic, [isTelling ? copies : undefined, kindAndSizeOf(context, type), methods]);
}

/** A field where it is declared. */
export function explainField(context: Context, struct: StructType, index: number): Explanation | undefined {
  const field = struct.fields[index];
  if (!field || kindOf(field.type) === 'unknown') return undefined;
  const slot = slotsOf(context, struct)?.[index];
  const parts = visiblePartsOf(context, field.type).filter(
    ({ type }) => !['interface', 'func'].includes(kindOf(type)),
  );
  const fields = parts.map(({ steps }) => spellSteps(field.name, field.type, steps));
  return explanation('struct', [
    parts[0] && must({ kind: 'fieldShares', fields, typeKind: behavingKindOf(parts[0].type) }),
    kindAndSizeOf(context, field.type),
    slot && must({ kind: 'offset', offset: slot.offset, padding: slot.padding }),
  ]);
}

function explainStruct(
  context: Context,
  type: NamedType,
  struct: StructType,
  methods: Claim | undefined,
): Explanation {
  const topic = methods ? 'choosing' : 'struct';
  const lock = lockClaim(context, type, struct);
  // How another package lays out its private fields is its own business.
  if (!struct.fields.every((field) => isVisibleFrom(field, context.home.pkg))) {
    return explanation(topic, [kindAndSizeOf(context, type), lock]);
  }
  const slots = slotsOf(context, struct);
  const bytes = sizeOf(type, context.home.pkg.target);
  const padding = slots?.reduce((sum, slot) => sum + slot.padding, 0) ?? 0;
  const size =
    bytes === undefined
      ? kindAndSizeOf(context, type)
      : must({ kind: 'padding', type: typeName(context, type), bytes, padding });
  return explanation(
    topic,
    [size, lock ?? copyClaim(context, type, struct), methods, slots && packingClaim(context, slots)],
    slots && slots.length > 1 ? { kind: 'layout', segments: segmentsOf(slots) } : undefined,
  );
}

function copyClaim(context: Context, type: Type, { fields }: StructType): Claim | undefined {
  const own = fields.filter(
    (field) => field.name !== '_' && !holdsReferences(field.type) && isVisibleFrom(field, context.home.pkg),
  );
  const shared = sharedFieldsOf(context, type);
  if (shared.length === 0 && (own.length === 0 || holdsReferences(type))) return undefined;
  return must({
    kind: 'copiesFields',
    type: typeName(context, type),
    duplicated: own.map(({ name }) => name),
    shared,
  });
}

function lockClaim(context: Context, type: Type, { fields }: StructType): Claim | undefined {
  const lock = holdsLock(type);
  const field = fields.find((each) => each.name === lock?.path[0] && isVisibleFrom(each, context.home.pkg));
  return lock && must({ kind: 'noCopy', type: typeName(context, type), field: field?.name });
}

/** With the most aligned fields first, padding is left only at the end. */
function packingClaim({ home }: Context, slots: readonly Slot[]): Claim | undefined {
  if (home.pkg.origin !== 'workspace' || slots.some(({ field }) => field.home?.pkg.origin !== 'workspace')) {
    return undefined;
  }
  const { target } = home.pkg;
  const rank = ({ field, size }: Slot): number =>
    size === 0 ? Number.MAX_SAFE_INTEGER : (alignOf(field.type, target) ?? 0);
  const fields = slots.toSorted((a, b) => rank(b) - rank(a)).map(({ field }) => field);
  const bytes = sizeOf({ kind: 'struct', fields }, target);
  const current = slots.reduce((sum, { size, padding }) => sum + size + padding, 0);
  return bytes !== undefined && bytes < current ? must({ kind: 'packs', bytes }) : undefined;
}

function slotsOf({ home: { pkg } }: Context, struct: StructType): Slot[] | undefined {
  const offsets = fieldOffsets(struct, pkg.target);
  const total = sizeOf(struct, pkg.target);
  if (!offsets || total === undefined) return undefined;
  return struct.fields.map((field, index) => {
    const offset = offsets[index] ?? 0;
    const size = sizeOf(field.type, pkg.target) ?? 0;
    return { field, offset, size, padding: (offsets[index + 1] ?? total) - offset - size };
  });
}

function segmentsOf(slots: readonly Slot[]): Segment[] {
  const all = slots.flatMap(({ field, offset, size, padding }): Segment[] => [
    { kind: 'field', text: field.name, offset, size },
    ...(padding > 0
      ? [{ kind: 'padding', text: 'padding', offset: offset + size, size: padding } as const]
      : []),
  ]);
  let width = 0;
  const shown = all.filter(
    ({ text }) => (width += Math.max(text.length, MIN_SEGMENT_WIDTH) + 2) <= LAYOUT_WIDTH,
  );
  const rest = all.slice(shown.length);
  const fields = rest.filter(({ kind }) => kind === 'field').length;
  if (!rest[0] || fields === 0) return all;
  const size = rest.reduce((sum, segment) => sum + segment.size, 0);
  return [...shown, { kind: 'rest', text: `${fields} more`, offset: rest[0].offset, size }];
}
