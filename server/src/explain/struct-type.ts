/** A type's layout, and what a copy of it duplicates and shares. */
import { holdsLock } from '../flow/locks';
import { holdsReferences } from '../flow/memory/references';
import { referencePartsOf } from '../flow/sharing/route';
import type { Variable } from '../types/entity';
import { alignOf, fieldOffsets, sizeOf } from '../types/layout';
import { coreType, kindOf } from '../types/shape';
import type { StructType, Type } from '../types/type';
import { quote, typeCode } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { spellSteps } from '../wording/spell';
import { bytesOf, kindAndSize, listOf, sharedThing } from '../wording/words';
import type { Explanation } from './explanation';
import { methodSetSentence } from './method-sets';
import type { Segment } from './picture';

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
  const name = typeCode(context.home, type);
  const shape = coreType(type);
  if (type.kind !== 'named' || shape.kind === 'interface' || shape.kind === 'unknown') return undefined;
  const methods = methodSetSentence(context, type);
  if (shape.kind === 'struct') return explainStruct(context, type, shape, methods);
  const isShared = ['slice', 'map', 'chan', 'pointer'].includes(shape.kind);
  if (!isShared && shape.kind !== 'array' && !methods) return undefined;
  return {
    headline: isShared ? `A copy of ${name} shares ${sharedThing(type)}` : `${name} is copied whole`,
    traits: [kindAndSize(context, type)],
    sentences: [methods],
    topic: shape.kind === 'slice' || shape.kind === 'map' ? shape.kind : 'value',
  };
}

/** A field where it is declared, or named in a literal. */
export function explainField(context: Context, struct: StructType, index: number): Explanation | undefined {
  const field = struct.fields[index];
  if (!field || kindOf(field.type) === 'unknown') return undefined;
  const slot = slotsOf(context, struct)?.[index];
  const name = quote(field.name);
  const shared = referencePartsOf(field.type);
  const isReference = shared[0]?.steps.length === 0;
  const inner = shared.map(({ steps }) => quote(spellSteps(field.name, field.type, steps)));
  return {
    headline: isReference
      ? `In a copy of the struct, ${name} shares ${sharedThing(field.type)}`
      : `A copy of the struct has its own ${name}`,
    traits: [
      kindAndSize(context, field.type),
      slot && `offset ${slot.offset}`,
      slot?.padding ? `${slot.padding} B of padding follow` : undefined,
    ],
    sentences: [
      !isReference && inner.length > 0 ? `It still shares what is behind ${listOf(inner)}.` : undefined,
    ],
    topic: 'struct',
  };
}

function explainStruct(context: Context, type: Type, struct: StructType, methods: Remark): Explanation {
  const name = typeCode(context.home, type);
  const slots = slotsOf(context, struct);
  const bytes = bytesOf(context, type);
  const padding = slots?.reduce((sum, slot) => sum + slot.padding, 0) ?? 0;
  const size = padding > 0 ? `${bytes}, ${padding} of them padding` : bytes;
  return {
    headline: size ? `${name} takes ${size}` : `${name} is a struct, copied field by field`,
    traits: [],
    sentences: [
      copySentence(type, struct),
      lockSentence(type),
      methods,
      slots && packingSentence(context, slots),
    ],
    picture: slots && slots.length > 1 ? { kind: 'layout', segments: segmentsOf(slots) } : undefined,
    topic: methods ? 'choosing' : 'struct',
  };
}

function copySentence(type: Type, { fields }: StructType): Remark {
  const own = fields.filter((field) => field.name !== '_' && !holdsReferences(field.type));
  const shared = referencePartsOf(type).map(({ steps }) => quote(spellSteps('', type, steps).slice(1)));
  const duplicates = `duplicates ${listOf(own.map(({ name }) => quote(name)))}`;
  const shares = `shares what is behind ${listOf(shared)}`;
  if (shared.length > 0) return `A copy ${own.length > 0 ? `${duplicates}, and ${shares}` : shares}.`;
  return own.length > 0 && !holdsReferences(type) ? 'A copy is independent of the original.' : undefined;
}

function lockSentence(type: Type): Remark {
  const lock = holdsLock(type);
  if (!lock) return undefined;
  const cause = lock.path.length > 0 ? `, because of ${quote(lock.path.join('.'))}` : '';
  return `It must not be copied once it is in use${cause}.`;
}

/** With the most aligned fields first, padding is left only at the end. */
function packingSentence({ home }: Context, slots: readonly Slot[]): Remark {
  if (home.pkg.origin !== 'workspace' || slots.some(({ field }) => field.home?.pkg.origin !== 'workspace')) {
    return undefined;
  }
  const { target } = home.pkg;
  const rank = ({ field, size }: Slot): number =>
    size === 0 ? Number.MAX_SAFE_INTEGER : (alignOf(field.type, target) ?? 0);
  const fields = slots.toSorted((a, b) => rank(b) - rank(a)).map(({ field }) => field);
  const packed = sizeOf({ kind: 'struct', fields }, target);
  const current = slots.reduce((sum, { size, padding }) => sum + size + padding, 0);
  return packed !== undefined && packed < current
    ? `With its fields reordered it would take ${packed} B.`
    : undefined;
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
