import { ANYTHING, type Effect, exposing, type Path } from './summary';

/** Past this many effects of one kind on one input, they become one that says less. */
const MAX_EFFECTS_PER_INPUT = 16;

const ORDER: readonly Effect['kind'][] = ['read', 'signal', 'keep', 'write'];

/** The effects of one kind on one input. */
interface Group {
  readonly kind: Effect['kind'];
  readonly input: number;
  readonly effects: Effect[];
}

/** Collects effects without repeats, and within a bound, since each caller replays them all. */
export class EffectSet {
  private readonly groups: Group[] = [];

  add(effect: Effect): void {
    const { kind, path } = effect;
    const effects = this.groups.find((group) => group.kind === kind && group.input === path.input)?.effects;
    if (!effects) this.groups.push({ kind, input: path.input, effects: [effect] });
    else if (effects.length <= MAX_EFFECTS_PER_INPUT && !effects.some((other) => isRepeat(other, effect))) {
      effects.push(effect);
    }
  }

  /** Reads first and writes last. */
  toArray(): Effect[] {
    const inOrder = this.groups.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
    return inOrder.flatMap(({ effects }) => bounded(effects));
  }
}

function isRepeat(a: Effect, b: Effect): boolean {
  if (!samePath(a.path, b.path)) return false;
  switch (a.kind) {
    case 'read':
      return b.kind === 'read' && a.feeds === b.feeds;
    case 'write':
      return b.kind === 'write' && a.how === b.how && a.needsRoom === b.needsRoom;
    case 'keep':
      return (
        b.kind === 'keep' &&
        a.path.address === b.path.address &&
        a.sink === b.sink &&
        samePath(a.into, b.into)
      );
    case 'signal':
      return b.kind === 'signal' && a.path.address === b.path.address && a.signal === b.signal;
  }
}

export function samePath(a: Path | undefined, b: Path | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.input !== b.input || a.steps.length !== b.steps.length) return false;
  return a.steps.every((step, depth) => step === b.steps[depth]);
}

function bounded(effects: Effect[]): Effect[] {
  const readsAll = effects.find(
    (effect) => effect.kind === 'read' && !effect.feeds && effect.path.steps[0] === ANYTHING,
  );
  if (readsAll) return [readsAll];
  const [first] = effects;
  if (!first || effects.length <= MAX_EFFECTS_PER_INPUT) return effects;
  const path = { input: first.path.input, steps: [ANYTHING], address: false };
  if (first.kind === 'read') return [{ kind: 'read', path, feeds: false }];
  if (first.kind === 'write') {
    const rest: Effect = {
      kind: 'write',
      path,
      how: 'update',
      node: undefined,
      must: false,
      isSideEffect: true,
    };
    return [...effects.slice(0, MAX_EFFECTS_PER_INPUT - 1), rest];
  }
  return [exposing(path)];
}
