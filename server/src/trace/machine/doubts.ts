import type { Sentence } from '../../protocol/snapshot';

/** One reason to distrust a run, however often it arose. */
export interface Raised {
  readonly text: Sentence;
  /** In order. What arises before the first step belongs to that step. */
  readonly steps: number[];
  /** The step's own sentence or picture says as much. */
  readonly isEvident: boolean;
}

/** Why a path may not be what the real program does, other than its assumptions. */
export class Doubts {
  private readonly byText = new Map<string, Raised>();

  get all(): Raised[] {
    return [...this.byText.values()];
  }

  get count(): number {
    return this.byText.size;
  }

  raise(text: Sentence, now: number, isEvident: boolean): void {
    const key = text.map((part) => (typeof part === 'string' ? part : part.code)).join('');
    const raised = this.byText.get(key) ?? { text, steps: [], isEvident };
    this.byText.set(key, raised);
    const step = Math.max(0, now);
    if (raised.steps.at(-1) !== step) raised.steps.push(step);
  }
}
