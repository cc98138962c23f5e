import type { Func } from '../../types/entity';
import { qualifiedName } from '../../types/names';
import type { Model } from '../machine/callable';
import { standInModels } from '../machine/stand-ins';
import { TWIN_MODELS } from './assembly';
import { ASSERTION_MODELS } from './assertion-libraries';
import { ATOMIC_MODELS } from './atomic';
import { COLLECTION_MODELS } from './collections';
import { ERRORS_MODELS } from './errors';
import { FLAG_MODELS } from './flag';
import { FMT_MODELS } from './fmt';
import { GODEBUG_MODELS } from './godebug';
import { COROUTINE_MODELS } from './iter';
import { LOG_MODELS } from './log';
import { MATH_MODELS } from './math';
import { OS_MODELS } from './os';
import { RAND_MODELS } from './rand';
import { REFLECT_MODELS } from './reflect';
import { SCAN_MODELS } from './scan';
import { STRINGS_MODELS } from './strings';
import { SYNC_MODELS } from './sync';
import { TESTING_MODELS } from './testing';
import { TIME_MODELS } from './time';

/** Every library function that has a model, by its qualified name. */
export const MODELS: ReadonlyMap<string, Model> = new Map(
  [
    ASSERTION_MODELS,
    ATOMIC_MODELS,
    COLLECTION_MODELS,
    COROUTINE_MODELS,
    ERRORS_MODELS,
    FLAG_MODELS,
    FMT_MODELS,
    GODEBUG_MODELS,
    LOG_MODELS,
    MATH_MODELS,
    OS_MODELS,
    RAND_MODELS,
    REFLECT_MODELS,
    SCAN_MODELS,
    STRINGS_MODELS,
    SYNC_MODELS,
    TESTING_MODELS,
    TIME_MODELS,
    TWIN_MODELS,
  ].flatMap((models) => Object.entries(models)),
);

export function modelOf(func: Func): Model | undefined {
  return func.home ? MODELS.get(qualifiedName(func)) : standInModels.get(func);
}
