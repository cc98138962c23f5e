/** Names a function's cells and values as its caller knows them. */
import type { IrFunction } from '../../ir/ir';
import type { Atom } from '../memory/atom';
import type { Cell } from '../memory/cell';
import { ANYTHING, DEREF, type Path, type Reference } from './summary';

/** Undefined for a cell that no input leads to. A cell of a parameter itself has no `DEREF` in its path. */
export function pathOf(fn: IrFunction, cell: Cell): Path | undefined {
  return (cell.path ??= findPath(fn, cell));
}

function findPath(fn: IrFunction, cell: Cell): Path | undefined {
  const { origin } = cell.object;
  switch (origin.kind) {
    case 'variable': {
      const { local } = origin;
      if (local.role === 'capture') {
        return { input: fn.params.length + fn.captures.indexOf(local), steps: [DEREF, ...cell.steps] };
      }
      const input = fn.params.indexOf(local);
      return input < 0 ? undefined : { input, steps: cell.steps };
    }
    case 'pointee':
      return cell.parent
        ? extend(pathOf(fn, cell.parent), cell.step)
        : extend(pathOf(fn, origin.holder), DEREF);
    case 'collapsed':
      return origin.nearest && extend(pathOf(fn, origin.nearest), ANYTHING);
    default:
      return undefined;
  }
}

/** The path of a cell that is the caller's memory. */
export function callerPathOf(fn: IrFunction, cell: Cell): Path | undefined {
  return cell.object.external ? pathOf(fn, cell) : undefined;
}

/** Undefined for a value that does not come from an input. */
export function referenceOf(fn: IrFunction, atom: Atom): Reference | undefined {
  if (atom.kind !== 'symbol' && atom.kind !== 'ref') return undefined;
  const path = atom.kind === 'symbol' ? pathOf(fn, atom.cell) : callerPathOf(fn, atom.cell);
  if (!path) return undefined;
  const { input, steps } = path;
  if (atom.kind === 'symbol' || steps.at(-1) === ANYTHING) return { input, steps, address: false };
  // The address of what a value refers to is that value, or a window on the same array.
  return steps.at(-1) === DEREF
    ? { input, steps: steps.slice(0, -1), address: false }
    : { input, steps, address: true };
}

/** The paths that cover a cell and everything that it reaches. */
export function pathsBelow(path: Path): Path[] {
  const { input, steps } = path;
  if (steps.at(-1) === ANYTHING) return [path];
  if (steps.at(-1) === DEREF) return [{ input, steps: steps.with(-1, ANYTHING) }];
  return [path, { input, steps: [...steps, ANYTHING] }];
}

function extend(path: Path | undefined, step: number): Path | undefined {
  return path && { input: path.input, steps: [...path.steps, step] };
}
