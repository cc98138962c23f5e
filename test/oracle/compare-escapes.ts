import { join, resolve } from 'node:path';
import { type Placement, placementOf, placementOfAllocation } from '../../server/src/escape/escape';
import { FactCache } from '../../server/src/flow/cache';
import { functionsOf } from '../../server/src/ir/functions';
import type { IrFunction, Value } from '../../server/src/ir/ir';
import { forEachValue } from '../../server/src/ir/visit';
import type { Node } from '../../server/src/syntax/ast';
import type { SourceFile } from '../../server/src/syntax/source';
import { funcOf } from '../../server/src/types/package';
import { coreType } from '../../server/src/types/shape';
import { reasonsOf } from '../../server/src/wording/escape-reasons';
import { goroot } from '../support/needs';
import { nodeWorkspace } from '../support/node-workspace';
import { runGo, type Tally } from './go';

export interface EscapeTally extends Tally {
  /** How many of those compared the compiler puts on the heap. */
  onHeap: number;
  /** Where Pointee says `unknown`. These are not among those compared. */
  unknown: number;
}

export interface EscapeReport {
  variables: EscapeTally;
  allocations: EscapeTally;
  /** Of the variables that both put on the heap without inlining. */
  inlining: { flagged: number; undone: number; undoneAndFlagged: number };
}

/** The compiler's messages by `file:line:column`. */
type Messages = Map<string, string[]>;

/** Compares variables and allocation sites with `-gcflags=-m -l`. Generic functions are compiled per instance, and left out. */
export async function compareEscapes(packages: string[], cwd = join(goroot!, 'src')): Promise<EscapeReport> {
  const plain = compilerMessages(packages, '-m -l', cwd);
  const inlined = compilerMessages(packages, '-m', cwd);
  const report = {
    variables: newTally(),
    allocations: newTally(),
    inlining: { flagged: 0, undone: 0, undoneAndFlagged: 0 },
  };
  const workspace = nodeWorkspace();
  const cache = new FactCache();
  const template = '{{range .GoFiles}}{{$.Dir}}/{{.}}\n{{end}}';
  for (const path of runGo(['list', '-f', template, ...packages], cwd)
    .stdout.split('\n')
    .filter(Boolean)) {
    const { pkg, file } = workspace.file(path);
    for (const declaration of file.declarations) {
      const func = funcOf({ pkg, declaration });
      if (func && (func.name === '_' || func.type.typeParams.length + func.receiverTypeParams.length > 0)) {
        continue;
      }
      for (const fn of functionsOf({ pkg, declaration })) {
        compareVariables(cache, fn, plain, inlined, report);
        compareAllocations(cache, fn, plain, inlined, report.allocations);
      }
    }
  }
  return report;
}

function newTally(): EscapeTally {
  return { compared: 0, differences: [], onHeap: 0, unknown: 0 };
}

function compilerMessages(packages: string[], flags: string, cwd: string): Messages {
  const messages: Messages = new Map();
  const { stderr } = runGo(['list', '-export', `-gcflags=${flags}`, ...packages], cwd);
  for (const [, file, position, text] of stderr.matchAll(
    /^(\S+?):(\d+:\d+): (.*(?:heap.*|does not escape))$/gm,
  )) {
    const key = `${resolve(cwd, file!)}:${position}`;
    messages.set(key, [...(messages.get(key) ?? []), text!]);
  }
  return messages;
}

function positionOf(file: SourceFile, offset: number): string {
  return `${file.path}:${file.lines.lineOf(offset)}:${file.lines.byteColumnOf(offset)}`;
}

function compareVariables(
  cache: FactCache,
  fn: IrFunction,
  plain: Messages,
  inlined: Messages,
  report: EscapeReport,
): void {
  for (const local of fn.locals) {
    const ident = local.role === 'capture' ? undefined : local.variable?.ident;
    // The variables of a type switch share one name, and the compiler reports each at its clause.
    if (!ident || fn.info.entityOf(ident) !== local.variable) continue;
    const position = positionOf(fn.home.declaration.file, ident.start);
    const isMoved = (messages: Messages) =>
      messages.get(position)?.includes(`moved to heap: ${ident.name}`) ?? false;
    const placement = placementOf(cache, fn, local);
    count(report.variables, `${position} ${ident.name}`, placement, isMoved(plain), !isMoved(inlined));
    if (placement.storage !== 'heap' || !isMoved(plain)) continue;
    report.inlining.flagged += Number(placement.dependsOnInlining);
    report.inlining.undone += Number(!isMoved(inlined));
    report.inlining.undoneAndFlagged += Number(!isMoved(inlined) && placement.dependsOnInlining);
  }
}

function compareAllocations(
  cache: FactCache,
  fn: IrFunction,
  plain: Messages,
  inlined: Messages,
  tally: EscapeTally,
): void {
  const { file } = fn.home.declaration;
  const byPosition = new Map<string, Set<Value>>();
  for (const block of fn.blocks) {
    for (const operation of [...block.instructions, block.terminator]) {
      forEachValue(operation, (value) => {
        if (!isAllocation(value)) return;
        const position = positionOf(file, reportedOffset(file, value.node));
        byPosition.set(position, (byPosition.get(position) ?? new Set()).add(value));
      });
    }
  }
  for (const [position, [value, ...others]] of byPosition) {
    const [message, ...more] = plain.get(position) ?? [];
    if (!value || !message || others.length + more.length > 0) continue;
    const placement = placementOfAllocation(cache, fn, value);
    if (!placement.allocates) continue;
    const escapes = (text: string) => text.endsWith('escapes to heap');
    const staysWhenInlined = inlined.get(position)?.some((text) => !escapes(text)) ?? false;
    count(tally, `${position} ${value.kind}`, placement, escapes(message), staysWhenInlined);
  }
}

function isAllocation(value: Value): boolean {
  if (value.kind === 'make') return coreType(value.type).kind !== 'chan';
  return ['allocate', 'sliceLiteral', 'mapLiteral', 'closure', 'box', 'append'].includes(value.kind);
}

/** The compiler places a call at its parenthesis, a literal at its brace, and a selector at its dot. */
function reportedOffset(file: SourceFile, node: Node): number {
  switch (node.kind) {
    case 'CallExpr':
      return node.callee.end;
    case 'CompositeLit':
      return node.type?.end ?? node.start;
    case 'SelectorExpr':
    case 'IndexExpr':
    case 'SliceExpr':
      return node.operand.end;
    case 'BinaryExpr':
      return file.text.indexOf(node.operator, node.left.end);
    default:
      return node.start;
  }
}

/** `stack` is also right for what only inlining keeps off the heap, since that is how programs are built. */
function count(
  tally: EscapeTally,
  label: string,
  placement: Placement,
  onHeap: boolean,
  staysWhenInlined: boolean,
): void {
  const { storage } = placement;
  if (storage === 'unknown') {
    tally.unknown++;
    return;
  }
  tally.compared++;
  tally.onHeap += Number(onHeap);
  if ((storage === 'heap') === onHeap || (storage === 'stack' && staysWhenInlined)) return;
  tally.differences.push(
    `${label}: ${storage}. ${reasonsOf(placement)
      .map((reason) => reason.text)
      .join('; ')}`,
  );
}
