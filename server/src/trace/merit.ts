/** How well a run shows what its function is for. */
import { statementsOf } from '../ir/visit';
import type { Node } from '../syntax/ast';
import { identical } from '../types/identity';
import { errorType } from '../types/universe';
import type { Run } from './execute';
import { Boxed, Unknown } from './memory/value';

/** In statements of the traced function. */
const COST_OF_FAILING = 1000;
const COST_OF_ERROR = 500;
const COST_OF_ASSUMPTION = 0.3;
const WORTH_OF_CALLEES_STATEMENT = 0.1;
/** A longer path is no clearer, and slower to step through. */
const LONG_PATH = 300;

export interface Merit {
  readonly score: number;
  /** It panics, does not end, or returns an error. */
  readonly fails: boolean;
  /** No other input would do much better. */
  readonly isBest: boolean;
}

export function meritOf(run: Run): Merit {
  const { steps, program, assumptions } = run.machine;
  const [own, inCallees] = [new Set<Node>(), new Set<Node>()];
  for (const { kind, frame, node } of steps) {
    if (kind === 'statement') (frame.instance.fn === program.root ? own : inCallees).add(node);
  }
  const statements = new Set(statementsOf(program.root));
  const fault = run.end === 'returned' ? Number(returnsError(run)) * COST_OF_ERROR : COST_OF_FAILING;
  const excess = Math.max(0, steps.length / LONG_PATH - 1);
  const shown = own.size + inCallees.size * WORTH_OF_CALLEES_STATEMENT;
  const score = shown - fault - excess - assumptions.made.length * COST_OF_ASSUMPTION;
  const returns = [...statements].filter((node) => node.kind === 'ReturnStmt' && !own.has(node)).length;
  return {
    score,
    fails: fault > 0,
    isBest: fault + excess === 0 && own.size + Math.min(returns, own.size / 3) >= statements.size,
  };
}

/** The traced function has returned an error that is known not to be nil. */
function returnsError({ machine }: Run): boolean {
  const { root } = machine.program;
  const result = root.results.at(-1);
  if (!result || !identical(result.type, errorType)) return false;
  const frame = machine.steps.find((step) => step.frame.instance.fn === root)?.frame;
  const error = frame?.cells[result.id]?.read();
  return error instanceof Boxed || (error instanceof Unknown && error.nonNil);
}
