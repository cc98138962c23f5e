import type { Verdict } from '../../escape/inlining';
import type { Machine } from './machine';
import type { Topic } from './open-choices';

/** Follows the compiler. What is not certain is an open choice, as is all that rests on a Go that is not installed. */
export function decide(machine: Machine, verdict: Verdict, topic: Topic): boolean {
  if (verdict === 'no') return false;
  if (verdict === 'yes' && machine.program.pkg.compilerVersion !== undefined) return true;
  const isVaried = machine.choose(1, topic) > 0;
  return verdict === 'unlikely' ? isVaried : !isVaried;
}
