import type { IrFunction } from '../../ir/ir';
import type { Sentence } from '../../protocol/snapshot';
import type { Node } from '../../syntax/ast';
import { textOf } from '../../syntax/walk';
import { count, limit, MAX_ASSUMPTIONS } from './budget';
import { GoFrame } from './frame';
import type { Machine, Plan } from './machine';
import { Undecided } from './signals';

/** The code that an assumption is about. */
export interface AssumptionSite {
  readonly fn: IrFunction;
  readonly start: number;
  readonly end: number;
  /** How many have been made about the code that starts there, with this one. */
  readonly turn: number;
}

/** It holds only until the next edit. */
export function siteId({ fn, start, turn }: Omit<AssumptionSite, 'end'>): string {
  return `${fn.home.declaration.file.path}@${start}#${turn}`;
}

export interface Assumed {
  readonly id: string;
  readonly site: AssumptionSite;
  readonly step: number;
  readonly frame: GoFrame;
  readonly node: Node;
  readonly text: Sentence;
  readonly flipped: boolean;
}

/** The choices that the path makes where it cannot know. */
export class Assumptions {
  readonly made: Assumed[] = [];
  private readonly occurrences = new Map<string, number>();

  constructor(
    private readonly machine: Machine,
    private readonly plan: Pick<Plan, 'flipped' | 'detours'>,
  ) {}

  /**
   * Returns `usual`, or the opposite if the user has flipped this choice. `describe` is given the node's
   * source and the outcome. Library code assumes nothing: its call is given up instead.
   */
  decide(node: Node, usual: boolean, describe: (code: string, outcome: boolean) => Sentence): boolean {
    const frame = this.machine.scheduler.current.top;
    if (!(frame instanceof GoFrame) || !frame.shown) throw new Undecided('a condition');
    if (this.made.length >= MAX_ASSUMPTIONS) {
      throw limit(`The trace stops here, after ${count(MAX_ASSUMPTIONS)} assumptions. This may never end.`);
    }
    const { fn } = frame.instance;
    const code = briefly(textOf(fn.home.declaration.file, node));
    const key = `${fn.name}:${code}`;
    const id = `${key}#${this.countOne(key)}`;
    const { start, end } = node;
    const site = { fn, start, end, turn: this.countOne(siteId({ fn, start, turn: 0 })) };
    const isOffered = !this.machine.isLeadingIn;
    const flipped = isOffered && (this.plan.flipped.has(id) || this.plan.flipped.has(siteId(site)));
    const outcome = usual !== (flipped !== (isOffered && this.plan.detours.has(id)));
    this.made.push({ id, site, step: this.machine.now, frame, node, text: describe(code, outcome), flipped });
    return outcome;
  }

  /** Those of a caller have no step and cannot be flipped, so they become a doubt. */
  leaveBehind(): void {
    const [first] = this.made.splice(0);
    if (first) this.machine.distrust('It is assumed that ', ...first.text, '.');
    this.occurrences.clear();
  }

  private countOne(key: string): number {
    const occurrence = (this.occurrences.get(key) ?? 0) + 1;
    this.occurrences.set(key, occurrence);
    return occurrence;
  }
}

const LONGEST_QUOTE = 48;

/** Source code on one line, short enough to quote in a sentence. */
export function briefly(code: string): string {
  const line = code.replace(/\{\s*\n[^]*\}/, '{…}').replace(/\s*\n\s*/g, ' ');
  const characters = [...line.slice(0, LONGEST_QUOTE * 4)];
  return characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE - 1).join('')}…` : line;
}
