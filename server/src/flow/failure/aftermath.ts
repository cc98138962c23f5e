/**
 * Where a function goes once a reference has turned out to be nil. Conditions that the failure does not decide may be
 * tied to it in ways that no analysis sees, so a use counts only if it is reached whichever way they go.
 */
import { calleeNameOf, isUnresolved } from '../../ir/callee-name';
import { loopsOf } from '../../ir/guards';
import type { BasicBlock, Branch, Call, Instruction, IrFunction, Value } from '../../ir/ir';
import { load } from '../../ir/make';
import { nilTestOf } from '../../ir/nil-test';
import { unpackedArguments } from '../../ir/visit';
import { isLoggingName, testsKindOfError } from '../../library/failures';
import { behaviourOf } from '../../library/lookup';
import { STOPPING_NAMES } from '../../library/table';
import type { Node } from '../../syntax/ast';
import { contains, textOf, walk } from '../../syntax/walk';
import { kindOf } from '../../types/shape';
import type { FactCache } from '../cache';
import type { Operation } from '../events';
import { evaluate } from '../path/evaluate';
import { PathState } from '../path/state';
import { type Edge, edgesFrom, execute } from '../path/step';
import { NIL, opaque, type Term } from '../path/term';
import { calledFunc } from '../summary/library';
import { bodyCalledBy, entersLibrary, isStandard, mayStop } from './callees';
import { type Following, followingIn, followingOfHeld } from './following';
import { isMentionedAfter, statementOfTest } from './reach';
import { type Failure, holdsError } from './sources';

export interface Aftermath extends Following {
  readonly block: BasicBlock;
  readonly operation: Operation;
  /** The last test of the failure that the path has passed. */
  readonly test: Branch | undefined;
  /** The path takes one side of a condition that the failure does not decide. */
  readonly hasChosen: boolean;
}

/** What one path has been through. */
interface Trail {
  readonly blocks: readonly BasicBlock[];
  readonly calls: readonly PassedCall[];
  readonly test: Branch | undefined;
  readonly hasChosen: boolean;
  /** It has taken the error to be, or not to be, of some kind. */
  readonly hasClassified: boolean;
  /** It has chosen its way freely, so only a test of the failure can show that a failure comes this way. */
  readonly needsTest: boolean;
}

interface PassedCall {
  readonly call: Call;
  /** It is given the nil, or the error or `ok`, or something made of them. */
  readonly isHanded: boolean;
  readonly test: Branch | undefined;
}

/** `again`: the path has come round a loop that it entered, and has nothing new to say. */
type Ending = Aftermath | 'again' | undefined;

const MAX_OPERATIONS = 300;

export function aftermathOf(cache: FactCache, fn: IrFunction, failure: Failure): Aftermath | undefined {
  const ending = isMentionedAfter(failure) ? new Walk(cache, fn, failure).start() : undefined;
  return ending === 'again' ? undefined : ending;
}

function receiverOf(call: Call): Value | undefined {
  const [first] = call.args;
  const receiver = calledFunc(call)?.receiver && first;
  return receiver?.kind === 'address' ? load(receiver.place) : receiver;
}

class Walk {
  private subject: Term = opaque();
  private readonly status: Term = opaque();
  /** The subject, the results that came with it, and what calls have made of them. */
  private readonly related = new Set<Term>();
  private readonly kindTests = new Set<Term>();
  private readonly producers = new Map<Term, Call>();
  private operationsLeft = MAX_OPERATIONS;

  constructor(
    private readonly cache: FactCache,
    private readonly fn: IrFunction,
    private readonly failure: Failure,
  ) {}

  start(): Ending {
    const { failure } = this;
    const { block } = failure;
    const state = new PathState();
    const trail: Trail = {
      blocks: [block],
      calls: [],
      test: undefined,
      hasChosen: false,
      hasClassified: false,
      needsTest: false,
    };
    if (failure.kind === 'test') {
      this.subject = evaluate(state, failure.subject);
      this.related.add(this.subject);
      state.assume(state.terms.equal(this.subject, NIL), true);
      return this.leave(block, state, trail);
    }
    const { operation, position, status, assignment } = failure;
    for (const [index, result] of operation.results.entries()) {
      const other = result === operation.results.at(-1) ? this.status : opaque();
      const term = index === position ? this.subject : other;
      state.declare(result, term);
      this.related.add(term);
    }
    state.assume(state.terms.equal(this.subject, NIL), true);
    state.assume(holdsError(status) ? state.terms.equal(this.status, NIL) : this.status, false);
    execute(state, assignment);
    // A pointer that is stored in an interface becomes another value.
    this.subject = evaluate(state, failure.subject);
    return this.run(block, block.instructions.indexOf(assignment) + 1, state, trail);
  }

  private run(block: BasicBlock, from: number, state: PathState, before: Trail): Ending {
    let trail = before;
    const isSubject = (value: Value): boolean =>
      value.kind === 'load' && evaluate(state, value) === this.subject;
    for (const operation of [...block.instructions.slice(from), block.terminator]) {
      if (operation.kind === 'step') continue;
      if (this.operationsLeft-- <= 0 || state.isDead || !isSubject(this.failure.subject)) return undefined;
      const following =
        this.subject.kind === 'boxed'
          ? followingOfHeld(this.cache, this.fn, operation, isSubject, this.subject.site.operand.type)
          : followingIn(this.cache, this.fn, operation, isSubject);
      if (following) {
        const { test, hasChosen, calls } = trail;
        return trail.needsTest || calls.some((passed) => this.mayNotReturn(passed))
          ? undefined
          : { ...following, block, operation, test, hasChosen };
      }
      if (this.maySetSubject(operation)) return undefined;
      if (operation === block.terminator) break;
      if (operation.kind === 'call') trail = this.pass(operation, state, trail);
      else this.execute(operation as Exclude<Instruction, Call>, state, trail);
    }
    return this.leave(block, state, trail);
  }

  private leave(block: BasicBlock, state: PathState, before: Trail): Ending {
    const { terminator } = block;
    const branch = terminator.kind === 'branch' ? terminator : undefined;
    const condition = branch && evaluate(state, branch.condition);
    const isRelated = condition !== undefined && this.dependsOnFailure(condition);
    const edges = edgesFrom(block, state);
    if (edges.length < 2) {
      return (
        edges[0] && this.enter(edges[0], isRelated ? { ...before, test: branch, needsTest: false } : before)
      );
    }
    if (branch && condition && this.testsKind(condition) && !before.hasClassified) {
      return this.either(edges, { ...before, test: branch, hasClassified: true });
    }
    if (block.id < this.failure.block.id && !isRelated) return this.either(edges, before);
    if (branch && !isRelated) {
      const success = this.successOfLaterCall(branch, state, before);
      if (success) {
        return this.either(
          edges.filter(({ target }) => target === success),
          before,
        );
      }
      if (this.isPartOfTest(branch.node, before.test) && this.mayGoEitherWay(branch)) {
        return this.either(edges, before);
      }
    }
    if (terminator.kind === 'next' && this.failure.operation.kind === 'call') {
      if (!this.dependsOnFailure(state.valueOf(terminator.iteration.subject))) {
        return this.either(edges, before);
      }
    }
    if (before.test || isRelated) return this.both(edges, before);
    const forks = edges.map(({ target, state: after }) => ({ target, state: after.fork() }));
    return this.both(edges, before) ?? this.either(forks, { ...before, needsTest: true });
  }

  private enter({ target, state }: Edge, trail: Trail): Ending {
    if (!trail.blocks.includes(target)) {
      const isNextTurn = target.id <= this.failure.block.id && !this.mayBeLastTry(target, trail);
      return isNextTurn
        ? undefined
        : this.run(target, 0, state, { ...trail, blocks: [...trail.blocks, target] });
    }
    return target.loop && !loopsOf(this.failure.block).includes(target.loop) ? 'again' : undefined;
  }

  /** A loop that tries a call again can run out of turns. */
  private mayBeLastTry(head: BasicBlock, { test, hasChosen }: Trail): boolean {
    const isLoopHead = head.predecessors.some(({ id }) => id >= head.id);
    return isLoopHead && this.failure.operation.kind === 'call' && test !== undefined && !hasChosen;
  }

  private either(edges: readonly Edge[], trail: Trail): Ending {
    let ending: Ending;
    for (const edge of edges) {
      const found = this.enter(edge, { ...trail, hasChosen: true });
      if (typeof found === 'object') return found;
      ending ??= found;
    }
    return ending;
  }

  private both(edges: readonly Edge[], trail: Trail): Ending {
    let ending: Ending = 'again';
    for (const edge of edges) {
      const found = this.enter(edge, trail);
      if (!found) return undefined;
      // The side that tests the failure is the one that its author expects a failure to take.
      const isBetter: boolean =
        ending === 'again' || (found !== 'again' && found.test !== undefined && !ending.test);
      if (isBetter) ending = found;
    }
    return ending;
  }

  private execute(instruction: Exclude<Instruction, Call>, state: PathState, { test }: Trail): void {
    execute(state, instruction);
    if (instruction.kind !== 'assign') return;
    for (const { target, value } of instruction.stores) {
      const isComputed = value.kind === 'append' || value.kind === 'allocate' || value.kind === 'box';
      if (isComputed && this.isPartOfTest(target.node, test)) this.related.add(evaluate(state, load(target)));
    }
  }

  private pass(call: Call, state: PathState, trail: Trail): Trail {
    const inputs = call.callee.kind === 'indirect' ? [call.callee.value] : [];
    const isHanded = [...inputs, ...unpackedArguments(call)].some((input) =>
      this.carriesFailure(state, input),
    );
    const func = calledFunc(call);
    // It may collect errors, for a later test of them all.
    const collector = isHanded && !isStandard(call) ? receiverOf(call) : undefined;
    if (collector) this.related.add(evaluate(state, collector));
    const isKindTest = isHanded && func !== undefined && testsKindOfError(func);
    for (const result of call.results) {
      const spelling = isKindTest ? textOf(this.fn.home.declaration.file, call.node) : undefined;
      const term = spelling ? state.terms.derived(spelling, [this.status]) : opaque();
      state.declare(result, term);
      this.producers.set(term, call);
      if (isHanded) this.related.add(term);
      if (isKindTest) this.kindTests.add(term);
      if (behaviourOf(func)?.set) state.assumptions.assumeSet(term);
    }
    state.forgetVolatile();
    return { ...trail, calls: [...trail.calls, { call, isHanded, test: trail.test }] };
  }

  private carriesFailure(state: PathState, value: Value): boolean {
    switch (value.kind) {
      case 'unknown':
        return value.operands.some((operand) => this.carriesFailure(state, operand));
      case 'address':
        return this.dependsOnFailure(evaluate(state, load(value.place)));
      case 'closure':
        return value.captured.some((local) => this.dependsOnFailure(state.valueOf(local)));
      default:
        return this.dependsOnFailure(evaluate(state, value));
    }
  }

  private dependsOnFailure(term: Term): boolean {
    if (this.related.has(term)) return true;
    if (term.kind === 'boxed') return this.dependsOnFailure(term.inner);
    return term.kind === 'derived' && term.operands.some((operand) => this.dependsOnFailure(operand));
  }

  /** The standard library's errors are of many kinds. A function of the user's may have only the one that is tested. */
  private testsKind(condition: Term): boolean {
    const { operation } = this.failure;
    return operation.kind === 'call' && isStandard(operation) && this.kindTests.has(condition);
  }

  /** Where the branch goes if another call, which has nothing to do with the failure, gives no error. */
  private successOfLaterCall(branch: Branch, state: PathState, { test }: Trail): BasicBlock | undefined {
    const nilTest = nilTestOf(branch.condition);
    const place = nilTest?.tested.kind === 'load' ? nilTest.tested.place : undefined;
    if (!nilTest || place?.kind !== 'local' || !holdsError(place.local)) return undefined;
    const call = this.producers.get(state.valueOf(place.local));
    if (!call || this.isPartOfTest(call.node, test)) return undefined;
    return nilTest.isNilWhen ? branch.whenTrue : branch.whenFalse;
  }

  /**
   * For a condition within the test of the failure. A call fails for reasons of its own, whereas what narrows
   * `p == nil` or `!ok` often says when that can be. Code that means to stop, as `if l != nil { l.Panic(err) }` does, is left to.
   */
  private mayGoEitherWay(branch: Branch): boolean {
    const { failure } = this;
    const statement = statementOfTest(this.fn, branch);
    if (!statement || (failure.kind === 'test' ? failure.isNilWhen : failure.operation.kind === 'probe')) {
      return false;
    }
    let stops = false;
    walk(statement, (node) => {
      stops ||= node.kind === 'Ident' && STOPPING_NAMES.test(node.name);
      return !stops;
    });
    return !stops;
  }

  private isPartOfTest(node: Node, test: Branch | undefined): boolean {
    const statement = test && statementOfTest(this.fn, test);
    return statement !== undefined && contains(statement, node);
  }

  /** A field, global or element can be set by code that is not given it, as lazy initialisers do. */
  private maySetSubject(operation: Operation): boolean {
    if (this.failure.subject.place.kind === 'local') return false;
    switch (operation.kind) {
      case 'assign':
        return operation.stores.some(
          ({ target }) => target.kind !== 'local' && kindOf(target.type) !== 'basic',
        );
      case 'call': {
        const behaviour = behaviourOf(calledFunc(operation));
        const isHarmless = behaviour
          ? (behaviour.formats ?? behaviour.pure) && !behaviour.joins
          : isLoggingName(calleeNameOf(operation));
        return operation.mode !== 'defer' && !isHarmless;
      }
      default:
        return operation.kind === 'send' || operation.kind === 'receive' || operation.kind === 'select';
    }
  }

  private mayNotReturn({ call, isHanded, test }: PassedCall): boolean {
    const { cache, fn } = this;
    const isAfterTest = this.isPartOfTest(call.node, test);
    if (mayStop(cache, fn, call, true)) return true;
    if (!(isHanded || isAfterTest) || call.mode !== 'call' || call.callee.kind === 'builtin') return false;
    if (entersLibrary(fn, call) || isLoggingName(calleeNameOf(call)) || bodyCalledBy(cache, fn, call)) {
      return false;
    }
    // A library that is handed an error which nothing has tested may be there to test it. A hook may do anything.
    return !(isUnresolved(call) && isAfterTest);
  }
}
