import { Refusal } from '../../edit/refusal';
import { callableAround, writtenCallsOf } from '../../edit/signature/callable';
import { isLikelyInInterface } from '../../edit/signature/interfaces';
import { siteOf } from '../../edit/site';
import type { FactCache, Query } from '../../flow/cache';
import type { IrFunction } from '../../ir/ir';

const fixedSignature: Query<IrFunction, boolean> = {
  volatile: true,
  compute(_cache, { home, literal, func }) {
    const node = literal?.body ?? home.declaration.body();
    if (!node) return true;
    if (func?.receiver && isLikelyInInterface(home, func)) return true;
    try {
      writtenCallsOf(callableAround(siteOf(home), node));
      return false;
    } catch (error) {
      if (error instanceof Refusal) return true;
      throw error;
    }
  },
};

/** Whether an interface, a func type or a tool dictates the parameters, so that advice on them is of no use. */
export function hasFixedSignature(cache: FactCache, fn: IrFunction): boolean {
  return cache.get(fixedSignature, fn);
}
