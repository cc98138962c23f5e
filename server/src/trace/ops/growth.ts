/** The capacity that the runtime gives a new array. */
import { holdsPointers } from '../../types/shape';
import type { Shape } from '../memory/shape';

/** The allocator's block sizes, in bytes. */
const SIZE_CLASSES = [
  8, 16, 24, 32, 48, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 240, 256, 288, 320, 352, 384, 416,
  448, 480, 512, 576, 640, 704, 768, 896, 1024, 1152, 1280, 1408, 1536, 1792, 2048, 2304, 2688, 3072, 3200,
  3456, 4096, 4864, 5376, 6144, 6528, 6784, 6912, 8192, 9472, 9728, 10240, 10880, 12288, 13568, 14336, 16384,
  18432, 19072, 20480, 21760, 24576, 27264, 28672, 32768,
];
const LARGEST_CLASS = 32768;
const PAGE_BYTES = 8192;
const HEADER_BYTES = 8;
const LARGEST_WITHOUT_HEADER = 512;
const LAST_TO_DOUBLE = 256;

/** The compiler may give an array of up to this size a place on the stack, and then uses all of it. */
export const STACK_BUFFER_BYTES = 32;

export function grownCapacity(element: Shape, capacity: number, needed: number): number {
  let wanted = capacity * 2;
  if (needed > wanted) {
    wanted = needed;
  } else if (capacity >= LAST_TO_DOUBLE) {
    for (wanted = capacity; wanted < needed;) wanted += Math.floor((wanted + 3 * LAST_TO_DOUBLE) / 4);
  }
  return element.size ? roundedCapacity(element, wanted) : needed;
}

/** How many elements fit in the block that holds the given number. */
export function roundedCapacity(element: Shape, length: number): number {
  const { size } = element;
  if (!size || length === 0) return length;
  const bytes = size * length;
  if (bytes > LARGEST_CLASS - HEADER_BYTES) {
    return Math.floor((Math.ceil(bytes / PAGE_BYTES) * PAGE_BYTES) / size);
  }
  const header = bytes > LARGEST_WITHOUT_HEADER && holdsPointers(element.type) ? HEADER_BYTES : 0;
  const block = SIZE_CLASSES.find((candidate) => candidate >= bytes + header) ?? LARGEST_CLASS;
  return Math.floor((block - header) / size);
}
