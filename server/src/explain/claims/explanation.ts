import type { Picture } from '../picture';
import type { Claim } from './claim';

export type Topic =
  | 'pointer'
  | 'value'
  | 'string'
  | 'array'
  | 'receiver'
  | 'struct'
  | 'slice'
  | 'map'
  | 'range'
  | 'nil'
  | 'interface'
  | 'closure'
  | 'heap'
  | 'allocation'
  | 'linked'
  | 'channel'
  | 'goroutine'
  | 'choosing';

/** All that one hover knows. */
export interface Explanation {
  /** The most telling first, since that leads and only so many fit. */
  readonly claims: readonly Claim[];
  readonly picture?: Picture | undefined;
  readonly topic: Topic;
}

export function explanation(
  topic: Topic,
  claims: readonly (Claim | undefined)[],
  picture?: Picture,
): Explanation {
  return { topic, claims: claims.filter((each) => each !== undefined), picture };
}
