/** Turns what the user does into requests to the server, one at a time and in order. It knows no editor. */
import {
  type Answer,
  type Choices,
  choicesAt,
  choicesKey,
  type Cursor,
  hasChoices,
  type Move,
  type Standpoint,
  type View,
  type ViewRequest,
} from '../../../server/src/protocol/memory';
import type { Overview, OverviewRequest } from '../../../server/src/protocol/overview';
import { EXAMPLE_INPUT, isCall } from '../../../server/src/protocol/starts';

/** Where the user acted. A step that they took in the panel moves the editor's cursor. */
export type Origin = 'panel' | 'editor';

export interface NavigatorHost {
  request(request: ViewRequest): Promise<Answer<View>>;
  onView(view: View, origin: Origin): void;
  requestOverview(request: OverviewRequest): Promise<Answer<Overview>>;
  onOverview(overview: Overview): void;
  onProblem(problem: string): void;
}

interface Action {
  origin: Origin;
  move: Move;
  change?(standpoint: Standpoint): Standpoint;
}

export class Navigator {
  private view: View | undefined;
  private readonly queue: Action[] = [];
  private isBusy = false;
  /** Where the cursor last went while the overview was shown. */
  private unfollowedCursor: Cursor | undefined;

  constructor(
    private readonly host: NavigatorHost,
    /** That of the last picture. A request that fails leaves it as it was. */
    public standpoint: Standpoint,
  ) {}

  /** Traces the function at the cursor, even if the current path goes through it. */
  open(cursor: Cursor): void {
    const change = ({ choices }: Standpoint): Standpoint => ({ ...standpointAt(cursor), choices });
    this.enqueue({ origin: 'editor', move: { to: 'cursor', cursor }, change });
  }

  /** Goes to a step that the server has found. Other functions keep their choices. */
  show(found: Standpoint): void {
    const change = ({ choices }: Standpoint): Standpoint => ({
      ...found,
      choices: { ...choices, ...found.choices },
    });
    this.enqueue({ origin: 'panel', move: { to: 'step', index: found.step }, change });
  }

  move(move: Move, origin: Origin): void {
    this.enqueue({ origin, move });
  }

  /** It is of the function that the step is in. */
  showOverview(): void {
    this.unfollowedCursor = undefined;
    const change = (before: Standpoint): Standpoint => ({ ...before, overview: before.subject });
    const position = this.view?.position;
    this.enqueue({
      origin: 'panel',
      move: position ? { to: 'cursor', cursor: position } : { to: 'same' },
      change,
    });
  }

  /** The step is the one that the user left, unless the cursor has moved since. */
  leaveOverview(): void {
    const cursor = this.unfollowedCursor;
    const change = (before: Standpoint): Standpoint => ({ ...before, overview: undefined });
    this.enqueue({ origin: 'editor', move: cursor ? { to: 'cursor', cursor } : { to: 'same' }, change });
  }

  /** Goes to the step of the assumption too, since that is where the paths part. */
  flip(id: string): void {
    const index = this.view?.assumptions.find((assumption) => assumption.id === id)?.step;
    this.choose(index === undefined ? { to: 'same' } : { to: 'step', index }, ({ flipped, ...rest }) => ({
      flipped: flipped.includes(id) ? flipped.filter((other) => other !== id) : [...flipped, id],
      ...rest,
    }));
  }

  /** An empty value takes back the one given. A caller has its own, so an example takes its place. */
  set(param: string, value: string): void {
    this.choose({ to: 'same' }, (choices) => {
      const others = choices.values.filter(([name]) => name !== param);
      const values: Choices['values'] = value ? [...others, [param, value]] : others;
      const leavesCaller = value !== '' && choices.from !== undefined && isCall(choices.from);
      return leavesCaller ? { flipped: [], values, from: EXAMPLE_INPUT } : { ...choices, values };
    });
  }

  /** Another start is another path, so the branches chosen on this one go. */
  startFrom(from: string): void {
    this.enqueue({
      origin: 'panel',
      move: { to: 'step', index: 0 },
      change: (before) => {
        const values = isCall(from) ? [] : choicesAt(before).values;
        return withChoices({ ...before, unfolded: [] }, { flipped: [], values, from });
      },
    });
  }

  /** Each time shows more of the cell. */
  unfold(cell: string): void {
    const change = (before: Standpoint): Standpoint => ({ ...before, unfolded: [...before.unfolded, cell] });
    this.enqueue({ origin: 'panel', move: { to: 'same' }, change });
  }

  fold(): void {
    this.enqueue({
      origin: 'panel',
      move: { to: 'same' },
      change: (before) => ({ ...before, unfolded: [] }),
    });
  }

  /** A choice fixes the start that the server had picked, since it makes sense only there. */
  private choose(move: Move, change: (choices: Choices) => Choices): void {
    this.enqueue({
      origin: 'panel',
      move,
      change: (before) => {
        const picked = before.start !== undefined && !hasChoices(before) && { from: before.start };
        return withChoices(before, change({ ...choicesAt(before), ...picked }));
      },
    });
  }

  /** While the slider or the cursor moves faster than the server answers, only its last place matters. */
  private enqueue(action: Action): void {
    const last = this.queue.at(-1);
    const isJump = action.move.to === 'step' || action.move.to === 'cursor';
    if (isJump && last?.move.to === action.move.to && !last.change) this.queue.pop();
    this.queue.push(action);
    if (!this.isBusy) void this.work();
  }

  private async work(): Promise<void> {
    this.isBusy = true;
    try {
      for (let action = this.queue.shift(); action; action = this.queue.shift()) await this.perform(action);
    } finally {
      this.isBusy = false;
    }
  }

  private async perform({ origin, move, change }: Action): Promise<void> {
    const standpoint = change?.(this.standpoint) ?? this.standpoint;
    if (standpoint.overview) {
      const cursor = move.to === 'cursor' ? move.cursor : undefined;
      if (cursor && origin === 'editor') this.unfollowedCursor = cursor;
      return this.performOverview(standpoint, { subject: standpoint.overview, cursor });
    }
    const answer = await this.host.request({ standpoint, move, picksStart: true });
    if ('problem' in answer) {
      this.host.onProblem(answer.problem);
      return;
    }
    this.view = answer.result;
    this.standpoint = answer.result.standpoint;
    this.host.onView(answer.result, origin);
    if (answer.result.awaitsDoubts && this.queue.length === 0) await this.addDoubts(answer.result);
  }

  private async performOverview(standpoint: Standpoint, request: OverviewRequest): Promise<void> {
    const answer = await this.host.requestOverview(request);
    if ('problem' in answer) {
      this.host.onProblem(answer.problem);
      return;
    }
    this.standpoint = { ...standpoint, overview: answer.result.subject };
    this.host.onOverview(answer.result);
  }

  /** Mostly there are no more, and then the picture and what it says stay as they are. */
  private async addDoubts(shown: View): Promise<void> {
    const answer = await this.host.request({ standpoint: shown.standpoint, move: { to: 'same' } });
    if ('problem' in answer || answer.result.doubtCount === shown.doubtCount) return;
    this.view = answer.result;
    this.standpoint = answer.result.standpoint;
    this.host.onView(answer.result, 'editor');
  }
}

export function standpointAt(cursor: Cursor): Standpoint {
  return { subject: cursor, step: 0, unfolded: [], choices: {} };
}

function withChoices(standpoint: Standpoint, choices: Choices): Standpoint {
  return { ...standpoint, choices: { ...standpoint.choices, [choicesKey(standpoint.subject)]: choices } };
}
