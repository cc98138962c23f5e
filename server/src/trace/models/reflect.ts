/**
 * Package reflect, over the trace's own cells and shapes. The parts of it that are plain Go on top of these, such
 * as `StructTag`, run from source, and so do the packages that are built on it.
 */
import type { Models } from './arguments';
import { CHANNEL_MODELS } from './reflect/channels';
import { CONVERSION_MODELS } from './reflect/conversions';
import { DEEP_EQUAL_MODELS } from './reflect/deep-equal';
import { FUNCTION_MODELS } from './reflect/functions';
import { MAP_MODELS } from './reflect/maps';
import { REFERENCE_MODELS } from './reflect/references';
import { SCALAR_MODELS } from './reflect/scalars';
import { SLICE_MODELS } from './reflect/slices';
import { STRUCT_MODELS } from './reflect/structs';
import { TYPE_MODELS } from './reflect/types';

export const REFLECT_MODELS: Models = {
  ...CHANNEL_MODELS,
  ...CONVERSION_MODELS,
  ...DEEP_EQUAL_MODELS,
  ...FUNCTION_MODELS,
  ...MAP_MODELS,
  ...REFERENCE_MODELS,
  ...SCALAR_MODELS,
  ...SLICE_MODELS,
  ...STRUCT_MODELS,
  ...TYPE_MODELS,
};
