/** Claims about the choice between `T` and `*T`, or `[]T` and `[]*T`. */
import type { Lines } from './memory';

export type VerdictClaim =
  | ({ kind: 'verdict'; type: string; isSlice: boolean } & Verdict<Lines>)
  | { kind: 'verdictPending'; type: string; isSlice: boolean };

export type Choice = 'pointer' | 'value' | 'either';

export interface Advice<Place> {
  readonly use: Choice;
  readonly reasons: readonly Reason<Place>[];
}

export interface Verdict<Place> extends Advice<Place> {
  /** What holds for the type in general, where this parameter, result or slice is an exception. */
  readonly elsewhere?: Advice<Place> | undefined;
  /** Either will do, but its methods take this one. */
  readonly receivers?: Choice | undefined;
  /** Only the form of its receivers calls for the pointer. */
  readonly isByReceivers?: boolean | undefined;
  /** What could not be seen, where that could overturn the verdict. */
  readonly unseen?: readonly Reason<Place, Blindness>[];
  readonly refactoring?: { readonly title: string; readonly at: Place } | undefined;
}

export interface Reason<Place, Kind = ReasonKind> {
  readonly kind: Kind;
  /** The function, field, type or interface that the kind speaks of. */
  readonly name?: string | undefined;
  readonly bytes?: number;
  readonly at?: Place | undefined;
}

/** Code that the value is handed to; a file that cannot be read; a field's type; other modules. */
export type Blindness = 'code' | 'file' | 'field' | 'importers';

export type ReasonKind = ForPointer | ForValue;

type ForPointer =
  | 'changed'
  | 'ranged'
  | 'lent'
  | 'lost'
  | 'unseen'
  | 'lock'
  | 'noCopy'
  | 'large'
  | 'nil'
  | 'tested'
  | 'compared'
  | 'pointerKey'
  | 'links'
  | 'implements'
  | 'asserted'
  | 'aliased'
  | 'kept'
  | 'shared'
  | 'lostInRange'
  | 'staleElement';

type ForValue =
  | 'size'
  | 'neverChanged'
  /** It holds references, and what they lead to may be changed. */
  | 'fieldsNeverChanged'
  | 'changedInPlace'
  | 'changedInTests'
  | 'decoded'
  | 'noSharedChangeSeen'
  | 'neverNil'
  | 'nilOnFailure'
  | 'valueKey'
  | 'ownCopy'
  | 'readsCopy'
  | 'hasCopy'
  | 'onlyFollowed'
  | 'returnsCopy'
  | 'returnsNew'
  | 'oneArray'
  | 'byIndex';

/** Nothing in this module that could overturn it went unseen. */
export function isFirm({ unseen = [] }: Verdict<unknown>): boolean {
  return unseen.every(({ kind }) => kind === 'importers');
}
