/** What following the subject through one function finds, and what that needs from the rest of the search. */
import type { IrFunction } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { Func, Variable } from '../../types/entity';
import type { Type } from '../../types/type';
import type { FactCache } from '../cache';
import type { Subject } from './subject';
import type { Tie, Ties } from './ties';

export type Change =
  | 'assigns'
  | 'updates'
  | 'appends'
  /** The struct that has the field is overwritten, or decoded into. */
  | 'overwritesStruct'
  | 'decodesStruct'
  | 'decodes'
  | 'setsElement'
  | 'setsEntry'
  | 'setsPart'
  /** An `append` whose result goes elsewhere: past the subject's end, or onto its elements. */
  | 'extends'
  | 'overwrites'
  | 'deletes'
  | 'clears'
  | 'reorders'
  | 'sends'
  | 'receives'
  | 'closes'
  | 'calls';

export type Handover = 'returned' | 'stored' | 'sent' | 'kept' | 'unseen';

export type Deed =
  | { readonly group: 'change'; readonly how: Change }
  | { readonly group: 'handover'; readonly how: Handover }
  /** A literal gives the field its first value. */
  | { readonly group: 'literal'; readonly how: 'initialises' };

export type Sighting = Deed & {
  readonly node: Node;
  readonly tie: Tie;
  /** The function that does it, as the call writes it. */
  readonly callee?: string | undefined;
  /** The other name by which the line gets at the subject. */
  readonly alias?: string | undefined;
  /** The field is that of this parameter or range variable, which is a copy of a struct. */
  readonly copy?: string | undefined;
};

export interface Outcome {
  readonly sightings: readonly Sighting[];
  readonly results: readonly Ties[];
  /** By the position of a parameter that it calls: the arguments. */
  readonly callbacks: ReadonlyMap<number, readonly Ties[]>;
  /** For each parameter: the ties that the caller's argument has afterwards, as when a setter keeps it. */
  readonly params: readonly Ties[];
  /** For a literal: what it leaves in each variable that it captures. */
  readonly captures: readonly Ties[];
}

export const NO_OUTCOME: Outcome = {
  sightings: [],
  results: [],
  callbacks: new Map(),
  params: [],
  captures: [],
};

export interface Start {
  readonly fn: IrFunction;
  /** For each parameter, and then for each captured variable. */
  readonly inputs: readonly Ties[];
  /** The subject's name counts. In a callee only the inputs do, since its own mentions are listed where they are. */
  readonly byName: boolean;
}

/** An answer may be only what is known so far. The function is followed again if it turns out otherwise. */
export interface Surroundings {
  readonly cache: FactCache;
  readonly subject: Subject;
  /** Undefined where calls nest too deep. */
  outcomeOf(start: Start): Outcome | undefined;
  /** Of the functions of that name, those that give out the subject unasked, as a getter does. */
  giversNamed(name: string): readonly { readonly func: Func; readonly outcome: Outcome }[];
  implementationsOf(method: Func, iface: Type): readonly Func[];
  storedIn(variable: Variable): Ties;
  noteStored(variable: Variable, ties: Ties): void;
}
