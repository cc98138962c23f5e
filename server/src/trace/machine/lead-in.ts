/**
 * A run that starts in a caller of the function to show. Until the wanted call begins, statements run without
 * becoming steps, so memory keeps no history of them. The run ends with that call.
 */
import type { BasicBlock, Branch, IrFunction } from '../../ir/ir';
import { successorsOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { indexOfWord } from '../../syntax/mentions';
import { textOf } from '../../syntax/walk';
import { Doubts } from './doubts';
import type { GoFrame, Goroutine } from './frame';
import type { Machine } from './machine';
import { Stop } from './signals';

export interface Route {
  /** The names that the caller may reach the subject by, its own included. */
  readonly names: ReadonlySet<string>;
  /** The id of the visit to show, or of a test that has it. With none, the run only lists the visits. */
  readonly wanted?: string;
  readonly allowance?: Effort;
  /** Called as a visit begins, since memory keeps nothing of how its arguments were. */
  onVisit?(visit: Visit): void;
}

/** Reading code costs far more than running it once, so the two are counted apart. */
export interface Effort {
  readonly operations: number;
  readonly characters: number;
}

/** One call of the subject, other than from inside itself. */
export interface Visit {
  /** The subtest, as `/name`, and from its second call on the count, as `#2`. */
  readonly id: string;
  readonly frame: GoFrame;
  /** The statements of the subject that it ran. */
  readonly statements: Set<Node>;
  stepCount: number;
  /** How many assumptions it has made. */
  assumed: number;
  /** Set when it has returned or panicked. */
  ending?: { readonly panics: boolean; readonly isDoubted: boolean };
}

const MOST_VISITS = 60;

export class LeadIn {
  private readonly visits: Visit[] = [];
  /** The visit whose statements are the steps. */
  shown: Visit | undefined;
  private readonly open = new Map<Goroutine, Visit>();
  private readonly leading = new Map<BasicBlock, boolean>();

  constructor(
    private readonly machine: Machine,
    private readonly route: Route,
  ) {}

  /** Call for each frame, before its first step. */
  enter(frame: GoFrame): void {
    if (this.shown) return;
    this.stopIfSpent();
    const { goroutine, instance } = frame;
    if (!frame.shown || instance.fn !== this.machine.program.subject || this.open.has(goroutine)) return;
    if (this.visits.length >= MOST_VISITS) throw new Stop('limit', undefined);
    const visit: Visit = {
      id: this.nextId(goroutine),
      frame,
      statements: new Set(),
      stepCount: 0,
      assumed: 0,
    };
    frame.shownDepth = 0;
    this.visits.push(visit);
    this.open.set(goroutine, visit);
    this.machine.assumptions.leaveBehind();
    this.route.onVisit?.(visit);
    if (this.route.wanted !== undefined && isWithinVisit(visit.id, this.route.wanted)) this.show(visit);
  }

  /** Call for what would be a step, had the wanted call begun. */
  pass(frame: GoFrame, node: Node): void {
    this.stopIfSpent();
    const visit = this.open.get(frame.goroutine);
    if (!visit) return;
    visit.stepCount++;
    visit.assumed = this.machine.assumptions.made.length;
    if (frame.instance.fn === visit.frame.instance.fn) visit.statements.add(node);
  }

  /** Call as a frame returns or is unwound. Returns whether the run ends with it. */
  leave(frame: GoFrame): boolean {
    const visit = this.open.get(frame.goroutine);
    if (visit?.frame !== frame) return false;
    const { assumptions, doubts } = this.machine;
    const panics = frame.panic !== undefined && !frame.panic.exits;
    visit.ending = { panics, isDoubted: doubts.count + assumptions.made.length > 0 };
    this.open.delete(frame.goroutine);
    return visit === this.shown;
  }

  /** Whether the function may be one on the way to the subject, which must then be entered. */
  isOnRoute(fn: IrFunction): boolean {
    const { program, scheduler } = this.machine;
    if (this.shown || this.open.has(scheduler.current)) return false;
    return fn === program.subject || fn.home.declaration.names.some((name) => this.route.names.has(name));
  }

  /** The side of an undecided branch that leads to the subject, if only one does and it is yet to be called. */
  steer({ instance: { fn } }: GoFrame, { whenTrue, whenFalse }: Branch): boolean | undefined {
    if (this.visits.length > 0) return undefined;
    const trueLeads = this.leads(fn, whenTrue);
    return trueLeads === this.leads(fn, whenFalse) ? undefined : trueLeads;
  }

  private nextId({ subtest }: Goroutine): string {
    const earlier = this.visits.filter(({ id }) => isWithinVisit(id, subtest)).length;
    return earlier === 0 ? subtest : `${subtest}#${earlier + 1}`;
  }

  /** Of all that went before, only the first reason for doubt is kept. */
  private show(visit: Visit): void {
    const { machine } = this;
    const [doubt] = machine.doubts.all;
    this.shown = visit;
    machine.output = '';
    machine.globals.used.clear();
    machine.doubts = new Doubts();
    if (doubt) machine.distrust('On the way from ', { code: machine.program.root.name }, ': ', ...doubt.text);
  }

  private stopIfSpent(): void {
    const { allowance } = this.route;
    const { budget, program } = this.machine;
    if (allowance && (budget.work > allowance.operations || program.charactersRead > allowance.characters)) {
      throw new Stop('limit', undefined);
    }
  }

  private leads(fn: IrFunction, block: BasicBlock): boolean {
    let leads = this.leading.get(block);
    if (leads === undefined) {
      const ahead = successorsOf(block).filter(({ id }) => id > block.id);
      leads = this.callsOnRoute(fn, block) || ahead.some((next) => this.leads(fn, next));
      this.leading.set(block, leads);
    }
    return leads;
  }

  private callsOnRoute({ home }: IrFunction, { instructions }: BasicBlock): boolean {
    const calls = instructions.filter(({ kind }) => kind === 'call');
    const code = calls.map(({ node }) => textOf(home.declaration.file, node)).join(' ');
    return [...this.route.names].some((name) => indexOfWord(code, name) >= 0);
  }
}

/** Whether an id is the other, or goes on from it to a subtest or a later call. */
export function isWithinVisit(id: string, outer: string): boolean {
  return id === outer || id.startsWith(`${outer}/`) || id.startsWith(`${outer}#`);
}
