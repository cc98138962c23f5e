import { Refusal } from '../../edit/refusal';
import { callableAround, callsOf } from '../../edit/signature/callable';
import { siteOf } from '../../edit/site';
import type { FactCache, Query } from '../../flow/cache';
import type { IrFunction } from '../../ir/ir';

const fixedSignature: Query<IrFunction, boolean> = {
  volatile: true,
  searched: () => 'everything',
  compute(_cache, { home, literal }) {
    const node = literal?.body ?? home.declaration.body();
    if (!node) return true;
    try {
      callsOf(callableAround(siteOf(home), node));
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
