import { remember } from '../../base/memo';
import { errorType } from '../../types/universe';
import { Unknown, type Val } from '../memory/value';
import { targetOf } from './held';
import type { Machine } from './machine';

/** A value, a package, or the source that the unknown results of one function have in common. */
type Keeper = object | string;

const MOST_KEPT = 16;

const custodies = new WeakMap<Machine, Custody>();

export function custodyOf(machine: Machine): Custody {
  return remember(custodies, machine, () => new Custody());
}

/** What code that is not followed has been given, and may therefore use again in a later call. */
class Custody {
  private readonly kept = new Map<Keeper, Val[]>();
  private readonly firstGiven = new Map<Val, number>();

  /** Of many calls, only the latest count. */
  entrust(keeper: Keeper, values: readonly Val[]): void {
    const references = values.filter((value) => typeof value === 'object' && value !== null);
    const all = new Set([...(this.kept.get(keeper) ?? []), ...references]);
    if (all.size > 0) this.kept.set(keeper, [...all].slice(-MOST_KEPT));
  }

  keptBy(keeper: Keeper): readonly Val[] {
    const own = this.kept.get(keeper) ?? [];
    if (!(keeper instanceof Unknown) || !mayRefer(keeper)) return own;
    return [...own, ...this.keptBy(keeper.source)];
  }

  noteGiven(value: Val, now: number): void {
    remember(this.firstGiven, targetOf(value), () => now);
  }

  /** No variable need lead to such an object for it to be in use. */
  wasGivenBy(thing: Val, step: number): boolean {
    return (this.firstGiven.get(thing) ?? Infinity) <= step;
  }
}

function mayRefer({ shape: { kind, type } }: Unknown): boolean {
  return type !== errorType && !['bool', 'int', 'float', 'complex', 'string'].includes(kind);
}
