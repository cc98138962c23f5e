import type { Assign, Store } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { callGiving } from '../../ir/temporaries';
import { forEachValueIn } from '../../ir/visit';
import { KEY } from '../memory/cell';
import { type Contents, NOTHING } from '../memory/contents';
import { resizeOf } from '../resizing';
import type { WriteKind } from '../summary/summary';
import { evaluate } from './evaluate';
import { keep } from './keep';
import type { Machine } from './machine';
import { inside, load, locate, type Location, pointeeOf, requireSet, write } from './places';

export function executeAssign(m: Machine, assign: Assign): void {
  const located = assign.stores.map((store) => ({ store, location: locateTarget(m, store) }));
  const evaluated = located.map(({ store, location }) => ({
    store,
    location,
    contents: evaluateSource(m, assign, store, location),
  }));
  for (const { store, location, contents } of evaluated) {
    keepStored(m, assign, store, location, contents);
    write(m, store, location, contents, writeKindOf(m, assign, store));
  }
}

function locateTarget(m: Machine, { target }: Store): Location {
  const location = locate(m, target, 'locate');
  if (target.kind === 'mapEntry' && location.through) {
    requireSet(m, target, target.map, location.through);
    const key = m.contents.get(target.key) ?? NOTHING;
    const { cells } = inside(pointeeOf(m, location.through), KEY);
    if (key !== NOTHING) for (const cell of cells) m.weakUpdate(cell, key);
    keep(m, key, { sink: 'store', node: target.node, values: [target.key], cells, collects: true });
  }
  return location;
}

function evaluateSource(
  m: Machine,
  { form }: Assign,
  { target, value }: Store,
  location: Location,
): Contents {
  if (form === 'update' && value.kind === 'binary') {
    load(m, target, location, 'inspect');
    evaluate(m, value.right, 'inspect');
    return NOTHING;
  }

  return evaluate(
    m,
    value,
    form === 'temporary' && value.kind === 'load' && isRanged(m, target) ? 'inspect' : 'copy',
  );
}

function isRanged(m: Machine, target: Store['target']): boolean {
  const next = m.at.block.instructions.at(-1);
  return next?.kind === 'iterate' && target.kind === 'local' && next.iteration.subject === target.local;
}

function keepStored(m: Machine, assign: Assign, store: Store, { cells }: Location, contents: Contents): void {
  if (store.declares || assign.form === 'temporary' || assign.form === 'return') return;
  const collects =
    (store.value.kind === 'append' && writeKindOf(m, assign, store) !== 'set') ||
    store.target.node.kind === 'IndexExpr' ||
    cells.some((cell) => cell.isRepeated());
  keep(m, contents, { sink: 'store', node: assign.node, values: [store.value], cells, collects });
}

function writeKindOf({ fn }: Machine, { form }: Assign, { target, value, declares }: Store): WriteKind {
  if (form === 'update') return 'update';
  if (declares || form !== 'plain') return 'set';
  if (value.kind === 'append' && value.base.kind === 'load' && samePlace(value.base.place, target)) {
    return 'grow';
  }
  const call = callGiving(fn, value);
  const resize = call && resizeOf(fn, call);
  if (resize?.name === 'Insert' && resize.slice.kind === 'load' && samePlace(resize.slice.place, target)) {
    return 'grow';
  }
  let readsTarget = false;
  forEachValueIn(resize?.slice ?? value, (operand) => {
    readsTarget ||= operand.kind === 'load' && samePlace(operand.place, target);
  });
  return readsTarget ? 'update' : 'set';
}
