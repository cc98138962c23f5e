/**
 * Where a reference comes from, found by going back through the function's assignments. The interpreter's cells
 * lose this at an unknown call, an unresolved type or the depth limit, and never say by which variables it came.
 * This follows names only, so it misses an assignment through another pointer, and gives what _may_ be so.
 */
import type { Call, IrFunction, Local, Value } from '../../ir/ir';
import { loadLocal } from '../../ir/make';
import { settingsOf } from '../../ir/settings';
import { definitionOf } from '../../ir/temporaries';
import { behaviourOf } from '../../library/lookup';
import type { Variable } from '../../types/entity';
import { holdsReferences } from '../memory/references';
import { calledFunc } from '../summary/library';
import { fieldAt } from '../typing';
import {
  accessOf,
  accessOfPlace,
  ANY_ELEMENT,
  type Reference,
  referenceInUnresolved,
  referenceTo,
  type Step,
  unresolvedOperandOf,
} from './access';
import { type Assignment, assignmentsReaching, assignmentsTo, type Point } from './stores';

export type Root =
  /** A parameter, receiver or captured variable, as it was on entry. */
  | { readonly kind: 'input'; readonly local: Local }
  /** With `isAddress`, the reference points into the variable itself. */
  | { readonly kind: 'global'; readonly variable: Variable; readonly isAddress: boolean }
  | { readonly kind: 'result'; readonly call: Call; readonly index: number }
  /** Something new, or unknown. */
  | { readonly kind: 'other'; readonly value: Value };

/** The part of a value at the end of the steps, as an operation evaluates it. */
export interface Question extends Reference {
  readonly fn: IrFunction;
  readonly at: Point;
  readonly steps: readonly Step[];
}

export interface Origin {
  readonly root: Root;
  /** From the root to the reference. */
  readonly steps: readonly Step[];
  readonly isSure: boolean;
  /** The expressions that it passes through, from the root's on. */
  readonly reads: readonly Question[];
  /** The assignments between those, to variables of the user's, in the same order. */
  readonly hops: readonly Hop[];
}

export interface Hop extends Assignment {
  /** The other assignments that would replace what this one stores. */
  readonly rivals: readonly Assignment[];
}

type Trail = Pick<Origin, 'reads' | 'hops'>;

/** How many expressions one search looks at, over all its branches. */
const MAX_VISITS = 96;

export function originsOf(question: Question): Origin[] {
  return new Search().trace(question, { reads: [], hops: [] });
}

class Search {
  private visits = 0;

  trace(question: Question, trail: Trail): Origin[] {
    if (this.visits++ > MAX_VISITS) return [];
    const { root, steps: spelt } = accessOf(question.value);
    const steps = [...spelt, ...question.steps];
    if (steps.length === 0 && !question.isSure && isDereference(question.value)) return [];
    if ('value' in root) return this.traceComputed({ ...question, value: root.value, steps }, trail);
    const further = { ...trail, reads: [question, ...trail.reads] };
    if ('local' in root) return this.traceLocal(root.local, { ...question, steps }, further);
    return [
      originAt({ kind: 'global', variable: root.global, isAddress: false }, { ...question, steps }, further),
    ];
  }

  private traceLocal(local: Local, question: Question, trail: Trail): Origin[] {
    if (local.role === 'temporary') return this.traceTemporary(local, question, trail);
    const { fn, at, steps } = question;
    const { assignments, fromEntry } = assignmentsReaching(fn, local, steps, at);
    const outer = fromEntry ? declarationOfCapture(fn, local, steps) : undefined;
    const all = assignmentsTo(fn, local, steps);
    const origins = [...assignments, ...(outer ? [outer] : [])].flatMap((assignment) => {
      if (this.visits > MAX_VISITS || trail.hops.some(({ store }) => store === assignment.store)) return [];
      const hop = {
        ...assignment,
        rivals: all.filter((other) => other !== assignment),
      };
      const rest = steps.slice(assignment.steps.length);
      const stored = { ...question, fn: hop.fn, at: hop.at, value: hop.store.value, steps: rest };
      return this.trace(stored, { ...trail, hops: [hop, ...trail.hops] });
    });
    const isInput = fromEntry && !outer && local.role !== 'variable' && local.role !== 'result';
    return isInput ? [...origins, originAt({ kind: 'input', local }, question, trail)] : origins;
  }

  private traceTemporary(local: Local, question: Question, trail: Trail): Origin[] {
    const { fn, steps } = question;
    const definition = definitionOf(fn, local);
    if (definition?.kind === 'call') {
      const passed = definition.args[behaviourOf(calledFunc(definition))?.returns ?? -1];
      if (passed) return this.trace({ ...question, value: passed }, trail);
      const index = definition.results.indexOf(local);
      return [originAt({ kind: 'result', call: definition, index }, question, trail)];
    }
    if (definition?.kind === 'probe') return this.trace({ ...question, value: definition.source }, trail);
    if (definition?.kind === 'next' && definition.iteration.over === 'unknown') {
      const { subject, results, node } = definition.iteration;
      const element = {
        ...question,
        value: loadLocal(subject, node.subject),
        steps: [ANY_ELEMENT, ...steps],
      };
      return local === results[1] ? this.trace(element, trail) : [];
    }
    const held = definition && assignmentsTo(fn, local, [])[0];
    if (held) return this.trace({ ...question, at: held.at, value: held.store.value }, trail);
    return [originAt({ kind: 'other', value: question.value }, question, trail)];
  }

  private traceComputed(question: Question, trail: Trail): Origin[] {
    const { value, steps } = question;
    if (value.kind === 'address' && steps.length === 0) {
      const { root, steps: inside } = accessOfPlace(value.place);
      if ('global' in root && !referenceTo(value.place)) {
        const whole = { ...question, steps: inside, isSure: true };
        const further = { ...trail, reads: [question, ...trail.reads] };
        return [originAt({ kind: 'global', variable: root.global, isAddress: true }, whole, further)];
      }
    }
    const parts = partsOf(question);
    if (!parts) return [originAt({ kind: 'other', value }, question, trail)];
    return parts.flatMap((part) => this.trace({ ...question, ...part }, trail));
  }
}

type Part = Pick<Question, 'value'> & Partial<Question>;

/** What to ask in its place. Undefined where the value is made here. */
function partsOf({ value, steps }: Question): Part[] | undefined {
  const [step, ...rest] = steps;
  const within = (values: readonly Value[]): Part[] => values.map((part) => ({ value: part, steps: rest }));
  switch (value.kind) {
    case 'address': {
      if (step) return [{ value: { ...value, kind: 'load' } }];
      const reference = referenceTo(value.place);
      return reference && [reference];
    }
    case 'box':
    case 'convert':
    case 'slice':
      return holdsReferences(value.operand.type) ? [{ value: value.operand }] : undefined;
    case 'allocate':
      return step && [{ value: value.initial }];
    case 'composite':
    case 'sliceLiteral': {
      const isWanted = (index: number): boolean =>
        step === ANY_ELEMENT || fieldAt(value.type, index)?.name === step?.name;
      return step && within(value.parts.filter(({ index }) => isWanted(index)).map((part) => part.value));
    }
    case 'mapLiteral':
      return step && within(value.entries.map((entry) => entry.value));
    case 'append':
      if (!step) return value.base.kind === 'slice' && value.base.max ? undefined : [{ value: value.base }];
      return [{ value: value.base }, ...(value.spread ? [{ value: value.spread }] : within(value.elements))];
    default:
      return partsOfUnresolved(value, step);
  }
}

function partsOfUnresolved(value: Value, step: Step | undefined): Part[] | undefined {
  const operand = unresolvedOperandOf(value);
  if (!operand) return undefined;
  return [value.node.kind === 'UnaryExpr' && !step ? referenceInUnresolved(operand) : { value: operand }];
}

/** A captured variable that only its declaration sets has that value wherever the literal runs. */
function declarationOfCapture(
  fn: IrFunction,
  { role, variable }: Local,
  steps: readonly Step[],
): Assignment | undefined {
  if (role !== 'capture' || variable?.role !== 'local' || settingsOf(fn, variable).stores.length !== 1) {
    return undefined;
  }
  for (let outer = fn.parent; outer; outer = outer.parent) {
    const local = outer.locals.find((other) => other.variable === variable && other.role === 'variable');
    const [only, other] = local ? assignmentsTo(outer, local, steps) : [];
    if (local) return other ? undefined : only;
  }
  return undefined;
}

function originAt(root: Root, { steps, isSure }: Question, trail: Trail): Origin {
  return { root, steps, isSure, ...trail };
}

function isDereference(value: Value): boolean {
  return value.kind === 'load' && value.place.kind === 'deref';
}
