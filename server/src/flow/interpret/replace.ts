/** Strong updates for the references that a callee replaces with what the caller can name. */
import type { Call } from '../../ir/ir';
import { MAYBE_NIL } from '../memory/atom';
import type { Cell } from '../memory/cell';
import { type Contents, join, NOTHING, only, targetsOf, weakened, withoutNil } from '../memory/contents';
import { PRIVATE } from '../memory/state';
import { isOneHop } from '../summary/replacement';
import type { Replacement, Summary } from '../summary/summary';
import { Inputs } from './inputs';
import type { Machine } from './machine';
import { windowOn } from './results';

export interface Update {
  readonly cell: Cell;
  readonly contents: Contents;
}

const NO_UPDATES: readonly Update[] = [];

/** Asked before the call's effects. A summary takes its inputs to be apart, so this needs them to be. */
export function replacementsBy(
  m: Machine,
  call: Call,
  { effects }: Summary,
  values: readonly Contents[],
): readonly Update[] {
  if (!effects.some((effect) => effect.kind === 'write' && effect.leaves)) return NO_UPDATES;
  const writes = effects.filter((effect) => effect.kind === 'write');
  if (!writes.every(({ path }) => isOneHop(path)) || !areApart(m, values)) return NO_UPDATES;
  const inputs = new Inputs(m, values);
  return writes.flatMap(({ path, leaves }) => {
    const [cell, other] = inputs.cellsAt(path).cells;
    if (!leaves || !cell?.isSingle() || other) return [];
    const value = valueOf(m, call, inputs, leaves);
    return [{ cell, contents: leaves.isOptional ? join(m.space, weakened(m.read(cell)), value) : value }];
  });
}

/** After the call's effects, which may have let other code at the cell. */
export function applyReplacements(m: Machine, updates: readonly Update[]): void {
  for (const { cell, contents } of updates) {
    if (m.state.slot(cell.object).exposure === PRIVATE) m.strongUpdate(cell, contents);
  }
}

function areApart(m: Machine, values: readonly Contents[]): boolean {
  const cells = values.flatMap((value) => targetsOf(m.space, value));
  return cells.every(
    (cell, index) => !cell.object.external && !cells.slice(index + 1).some((other) => other.overlaps(cell)),
  );
}

function valueOf(
  m: Machine,
  call: Call,
  inputs: Inputs,
  { sources, unknown, nil, set }: Replacement,
): Contents {
  const given = sources.map((source) => {
    const value = inputs.valueAt(source);
    if (value === NOTHING) return m.unknown;
    return source.window ? windowOn(m, call, value, false) : value;
  });
  const choices = [...given, ...(unknown ? [m.unknown] : []), ...(nil ? [only(MAYBE_NIL)] : [])];
  const contents = choices.reduce((all, choice) => join(m.space, all, choice), NOTHING);
  return set ? withoutNil(contents) : contents;
}
