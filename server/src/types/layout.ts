import type { BuildTarget } from '../workspace/package';
import { defaultType, traitsOf } from './basics';
import { namedTypeName } from './names';
import type { BasicType, StructType, Type } from './type';

interface Layout {
  readonly size: number;
  readonly align: number;
}

interface StructLayout extends Layout {
  readonly offsets: readonly number[];
}

type WordSize = 4 | 8;

const architecturesOf32Bits = new Set([
  '386',
  'arm',
  'armbe',
  'mips',
  'mipsle',
  'ppc',
  'riscv',
  's390',
  'sparc',
]);

/** The compiler aligns these empty structs, and so whatever holds one, to 8 bytes on every target. */
const alignmentMarkers = new Set<string | undefined>([
  'sync/atomic.align64',
  'internal/runtime/atomic.align64',
  'runtime/internal/atomic.align64',
]);

const structLayouts: Record<WordSize, WeakMap<StructType, StructLayout | undefined>> = {
  4: new WeakMap(),
  8: new WeakMap(),
};

/** The size of a pointer, and of `int`, in bytes. */
export function wordSizeOf(target: BuildTarget): WordSize {
  return architecturesOf32Bits.has(target.goarch) ? 4 : 8;
}

/** In bytes, as gc lays it out. Undefined when it depends on a type parameter or on something unresolved. */
export function sizeOf(type: Type, target: BuildTarget): number | undefined {
  return layoutOf(type, wordSizeOf(target))?.size;
}

export function alignOf(type: Type, target: BuildTarget): number | undefined {
  return layoutOf(type, wordSizeOf(target))?.align;
}

/** Undefined when the size of any field is. */
export function fieldOffsets(struct: StructType, target: BuildTarget): readonly number[] | undefined {
  return layoutOfStruct(struct, wordSizeOf(target))?.offsets;
}

function layoutOf(type: Type, word: WordSize): Layout | undefined {
  switch (type.kind) {
    case 'unknown':
    case 'typeparam':
    case 'tuple':
      return undefined;
    case 'named':
      if (type.entity.name === 'align64' && alignmentMarkers.has(namedTypeName(type))) {
        return { size: 0, align: 8 };
      }
      return layoutOf(type.underlying, word);
    case 'basic':
      return layoutOfBasic(type, word);
    case 'struct':
      return layoutOfStruct(type, word);
    case 'array': {
      const element = layoutOf(type.element, word);
      if (!element || type.length === undefined) return undefined;
      return { size: element.size * type.length, align: element.align };
    }
    case 'slice':
      return { size: 3 * word, align: word };
    case 'interface':
      return { size: 2 * word, align: word };
    default:
      return { size: word, align: word };
  }
}

function layoutOfBasic(type: BasicType, word: WordSize): Layout | undefined {
  const typed = defaultType(type);
  if (typed !== type) return layoutOf(typed, word);
  const { category, size = word } = traitsOf[type.name];
  if (category === 'nil') return undefined;
  if (category === 'string') return { size: 2 * word, align: word };
  return { size, align: Math.min(category === 'complex' ? size / 2 : size, word) };
}

function layoutOfStruct(struct: StructType, word: WordSize): StructLayout | undefined {
  const known = structLayouts[word];
  if (!known.has(struct)) known.set(struct, placeFields(struct, word));
  return known.get(struct);
}

function placeFields(struct: StructType, word: WordSize): StructLayout | undefined {
  const offsets: number[] = [];
  let end = 0;
  let align = 1;
  for (const field of struct.fields) {
    const layout = layoutOf(field.type, word);
    if (!layout) return undefined;
    const offset = roundUp(end, layout.align);
    offsets.push(offset);
    end = offset + layout.size;
    align = Math.max(align, layout.align);
  }
  // An empty last field gets a byte, so that its address does not point at the next object.
  if (end > 0 && offsets.at(-1) === end) end++;
  return { size: roundUp(end, align), align, offsets };
}

function roundUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}
