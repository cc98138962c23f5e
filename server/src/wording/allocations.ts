/** Why a site allocates. Only names and expressions come from the source, in backticks. */
import type { Allocation, CallAllocation } from '../escape/allocations/allocations';
import type { Candidate } from '../escape/allocations/candidates';
import type { IrFunction, Value } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import type { Node } from '../syntax/ast';
import { textOf } from '../syntax/walk';
import type { Home } from '../types/entity';
import { code, nameOf, quote } from './code';
import { reasonsOf } from './escape-reasons';
import { verb } from './words';

/** A clause such as "`append` may grow `names`". */
export function allocationClause(allocation: Allocation): string {
  if (!('placement' in allocation)) return callClause(allocation);
  const { kind, candidate, isCertain, placement } = allocation;
  const subject = subjectOf(candidate);
  const makes = (thing: string): string => `${subject} ${verb('make', 1, isCertain)} ${thing}`;
  const isBySize = placement?.storage === 'stack' && !isCertain;
  const goes = placement?.dependsOnInlining
    ? 'goes to the heap unless a call is inlined'
    : `${isCertain ? 'goes' : 'may go'} to the heap`;
  switch (kind) {
    case 'variable':
    case 'new':
    case 'closure':
    case 'methodValue':
    case 'loopBody':
      return `${subject} ${goes}`;
    case 'slice':
    case 'map':
      return `${subject} ${isBySize ? 'goes to the heap unless it is small' : goes}`;
    case 'channel':
      return makes('a channel');
    case 'append':
      return subject ? `\`append\` may grow ${subject}` : '`append` may make a new array';
    case 'mapGrowth':
      return `a new key may grow ${subject}`;
    case 'handOver':
      return `${subject} may move from the stack to the heap as it is handed on`;
    case 'concatenation':
      return `${subject} makes a new string${isBySize ? ', on the heap above 32 B' : ''}`;
    case 'conversion':
      return `${subject} makes a copy${isBySize ? ', on the heap unless it is small' : ''}`;
    case 'box':
      return `${subject} ${isCertain ? 'is' : 'may be'} copied to the heap for an interface`;
    case 'variadic':
      return `the slice of arguments for ${subject} ${goes}`;
    case 'goroutine':
      return '`go` starts a goroutine';
    case 'unresolved':
      return 'code that could not be resolved may allocate';
    case 'defer':
      return '`defer` keeps its call on the heap';
  }
}

/** The last link in the chain of reasons, where the clause itself does not imply it. */
export function escapeClause(allocation: Allocation): string | undefined {
  if (!('placement' in allocation) || !allocation.placement || allocation.kind === 'channel') {
    return undefined;
  }
  return reasonsOf(allocation.placement).findLast(({ callDepth }) => callDepth === 0)?.text;
}

/** The name of what a call runs, as the call writes it. Of a long chain, the last name will do. */
export function calleeOf(candidate: Candidate): string | undefined {
  if (!('call' in candidate)) return undefined;
  const { callee } = candidate.call.node;
  const text = textOf(candidate.fn.home.declaration.file, callee);
  return callee.kind === 'SelectorExpr' && /[(\n]/.test(text) ? callee.name.name : text;
}

function callClause({ kind, candidate, isCertain }: CallAllocation): string {
  const callee = quote(calleeOf(candidate) ?? '');
  return kind === 'unseen'
    ? `${callee} could not be seen into`
    : `${callee} ${verb('allocate', 1, isCertain)}`;
}

function subjectOf(candidate: Candidate): string {
  const { home } = candidate.fn;
  switch (candidate.kind) {
    case 'variable':
    case 'handOver':
      return nameOf(candidate.local);
    case 'value':
      return subjectOfValue(candidate.fn, candidate.value);
    case 'mapStore':
      return code(home, candidate.entry.map.node);
    default:
      return 'the body of the loop';
  }
}

/** Empty for an `append` to something that has no name. */
function subjectOfValue(fn: IrFunction, value: Value): string {
  const { home } = fn;
  const { node } = value;
  switch (value.kind) {
    case 'append':
      return ['load', 'slice'].includes(sourceOf(fn, value.base).kind) ? code(home, value.base.node) : '';
    case 'binary':
      return node.kind === 'AssignStmt' ? '`+=`' : '`+`';
    case 'closure':
      return 'the func literal';
    case 'methodValue':
      return `the method value ${code(home, node)}`;
    case 'sliceLiteral':
      return value.implicit && node.kind === 'CallExpr' ? code(home, node.callee) : shortCode(home, node);
    default:
      return shortCode(home, node);
  }
}

/** Without the elements of a literal. */
function shortCode(home: Home, node: Node): string {
  const literal = node.kind === 'UnaryExpr' ? node.operand : node;
  if (literal.kind !== 'CompositeLit' || !literal.type || literal.elements.length === 0) {
    return code(home, node);
  }
  return quote(`${textOf(home.declaration.file, { start: node.start, end: literal.type.end })}{…}`);
}
