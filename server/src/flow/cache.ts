import { noteRead } from '../base/inputs';
import type { MemoKey } from '../base/memo';
import { type Query as BaseQuery, QueryCache } from '../base/query-cache';
import { irOf } from '../ir/functions';
import type { IrFunction } from '../ir/ir';
import type { Func, Home } from '../types/entity';
import { inputs } from '../workspace/inputs';

export type Query<Key extends MemoKey, Result> = BaseQuery<Key, Result, FactCache>;

const currentIr: Query<Func, IrFunction | undefined> = {
  volatile: true,
  compute: (_cache, func) => irOf(func),
};

/** The query cache of the analyses, whose input is the IR of each function. */
export class FactCache extends QueryCache {
  /**
   * `frugal` suits a long-lived process that is asked about few of the functions it reads: it keeps only the
   * summaries of the others, and analyses one again if it is asked about after all.
   */
  constructor(readonly options: { readonly frugal?: boolean } = {}) {
    super();
  }

  /** A query must reach another function's body through this, or it will miss edits to it. */
  irOf(func: Func): IrFunction | undefined {
    return this.get(currentIr, func);
  }

  releaseIr(func: Func): void {
    this.release(currentIr, func);
  }

  /** It may read the text and comments of its key's declaration. One that is about no one thing may hold anything. */
  protected override noteKey(key: MemoKey & { readonly home?: Home | undefined }): void {
    if (key.home) noteRead(inputs.text(key.home.declaration));
    else if (key === this) noteRead(inputs.anything());
  }
}
