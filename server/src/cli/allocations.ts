/** `pointee allocations`: each place where the functions of a file allocate. */
import { allCandidatesOf, type Allocation, allocationsAmong } from '../escape/allocations/allocations';
import { functionsOf } from '../ir/functions';
import type { IrFunction } from '../ir/ir';
import type { Service } from '../service/service';
import { allocationClause, calleeOf, escapeClause } from '../wording/allocations';
import { InputError } from '../workspace/errors';
import type { PackageFile } from '../workspace/package';
import { absolutePath, displayPath, locationOf, locationText } from './locations';
import { note, print, printJson } from './output';
import { printable } from './printable';

export interface AllocationsOptions {
  readonly format: 'text' | 'json';
  readonly func?: string;
}

export function showAllocations(service: Service, path: string, { format, func }: AllocationsOptions): void {
  const at = service.workspace.file(absolutePath(path));
  const groups = chosenFunctions(at, func).map((fn) => ({
    fn,
    allocations: allocationsAmong(service.cache, allCandidatesOf(fn)),
  }));
  if (format === 'json') printJson(groups.flatMap(({ allocations }) => allocations.map(recordOf)));
  else for (const { fn, allocations } of groups) print(linesOf(fn, allocations));
}

/** A method goes by `Type.Method`, or by its name alone. */
function chosenFunctions({ pkg, file }: PackageFile, name: string | undefined): IrFunction[] {
  const isChosen = (fn: IrFunction): boolean =>
    name === undefined ? !fn.parent : fn.name === name || fn.func?.name === name;
  const chosen = file.declarations.flatMap((declaration) => {
    if (!declaration.hasErrors()) return functionsOf({ pkg, declaration }).filter(isChosen);
    note(`${locationText(locationOf(file, declaration.start))}: skipped, since it has a syntax error`);
    return [];
  });
  if (name !== undefined && chosen.length === 0) {
    throw new InputError(`${displayPath(file.path)} has no function ${name} with a body that can be read`);
  }
  return chosen;
}

function recordOf(allocation: Allocation): object {
  const { candidate, isCertain } = allocation;
  const { line, column } = locationOf(candidate.fn.home.declaration.file, candidate.node.start);
  const callee = candidate.kind === 'call' ? calleeOf(candidate) : null;
  return {
    function: candidate.fn.name,
    line,
    column,
    reason: reasonOf(allocation),
    certain: isCertain,
    callee,
  };
}

function reasonOf(allocation: Allocation): string {
  const because = escapeClause(allocation);
  const inLoop = allocation.candidate.isInLoop ? 'in a loop, ' : '';
  return `${inLoop}${allocationClause(allocation)}${because ? `: ${because}` : ''}`;
}

function linesOf({ name, func, home }: IrFunction, allocations: readonly Allocation[]): string[] {
  if (allocations.length === 0) return func ? [`${printable(name)}: allocates nothing`] : [];
  const sites = allocations.map((allocation) => {
    const location = locationOf(home.declaration.file, allocation.candidate.node.start);
    return `  ${locationText(location)}: ${printable(reasonOf(allocation))}`;
  });
  return [`${printable(name)}:`, ...sites];
}
