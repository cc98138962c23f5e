import { ANYTHING, type Effect } from './summary';

/** Past this many effects of one kind on one input, they become one that says less. */
const MAX_EFFECTS_PER_INPUT = 16;

const ORDER: readonly Effect['kind'][] = ['read', 'signal', 'keep', 'write'];

/** Collects effects without repeats, and within a bound, since each caller replays them all. */
export class EffectSet {
  private readonly groups = new Map<string, Map<string, Effect>>();

  add(effect: Effect): void {
    const groupKey = `${effect.kind}${effect.path.input}`;
    const group = this.groups.get(groupKey) ?? new Map<string, Effect>();
    this.groups.set(groupKey, group);
    const key = keyOf(effect);
    if (!group.has(key)) group.set(key, effect);
  }

  /** Reads first and writes last. */
  toArray(): Effect[] {
    const effects = [...this.groups.values()].flatMap((group) => bounded([...group.values()]));
    return ORDER.flatMap((kind) => effects.filter((effect) => effect.kind === kind));
  }
}

function keyOf(effect: Effect): string {
  const path = effect.path.steps.join();
  switch (effect.kind) {
    case 'read':
      return `${path} ${effect.feeds}`;
    case 'write':
      return `${path} ${effect.how}`;
    case 'keep':
      return `${path} ${effect.path.address} ${effect.sink} ${effect.into?.input} ${effect.into?.steps.join()}`;
    case 'signal':
      return `${path} ${effect.path.address} ${effect.signal}`;
  }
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
    const rest: Effect = { kind: 'write', path, how: 'update', node: undefined, incidental: true };
    return [...effects.slice(0, MAX_EFFECTS_PER_INPUT - 1), rest];
  }
  return [{ kind: 'keep', path, sink: 'unknown', into: undefined, collects: true }];
}
