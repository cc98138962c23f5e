import type { FrameView, GoroutineView, ObjectView, Snapshot } from '../../protocol/snapshot';
import { custodyOf } from '../machine/custody';
import type { GoFrame, Goroutine } from '../machine/frame';
import { eventsOf } from '../machine/journal';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import { titleOf } from '../models/testing';
import { formerTargetOf } from './changes';
import { describeWait } from './describe-goroutines';
import { drawLaunch } from './launches';
import { originText } from './origins';
import { Picture } from './picture';
import { headerOf, positionOf } from './positions';
import { unreachedAt } from './reach';
import { framesAt, globalsAt, goroutinesAt, hasChangedBy, variablesAt } from './scope';
import { type Drawn, drawnAs, type Thing } from './things';
import { plainText } from './wording';

const MOST_GOROUTINES = 6;
const OUTER_FRAMES = 2;
const INNER_FRAMES = 4;
const MOST_GLOBALS = 10;
const MOST_FADING = 6;
const LOOK_AHEAD = 2000;

export interface Taken {
  readonly snapshot: Snapshot;
  /** By id. */
  readonly cells: ReadonlyMap<string, Drawn>;
}

export function snapshotAt(machine: Machine, step: number, unfolded: readonly string[]): Taken {
  const { picture, goroutines, globals } = draw(machine, step, unfolded);
  revealWrites(machine, picture, step);
  const alive = new Set(picture.objects.keys());
  const lost = lostAt(machine, step, unfolded, alive);
  for (const thing of lost.slice(0, MOST_FADING)) picture.reveal(thing);
  markCopies(machine, picture, step);
  markFormerTargets(picture, step);
  picture.complete();
  const fading = new Set(lost);
  const objects = [...picture.objects]
    .sort(([a], [b]) => (a.origin?.serial ?? 0) - (b.origin?.serial ?? 0))
    .map(([thing, cell]): ObjectView => ({
      cell,
      origin: thing.origin ? originText(machine, thing.origin) : '',
      unreachable: fading.has(thing),
    }));
  return { snapshot: { goroutines, globals, objects }, cells: picture.drawn };
}

function draw(
  machine: Machine,
  step: number,
  unfolded: readonly string[],
): Omit<Snapshot, 'objects'> & { picture: Picture } {
  const picture = new Picture(machine, step, unfolded);
  const active = machine.steps[step]?.frame;
  const running = active?.goroutine;
  const all = goroutinesAt(machine, step);
  const newest = all.findLast(({ state, launch }) => launch && state.at(step - 1) === 'unborn');
  const isWanted = (goroutine: Goroutine): boolean => goroutine === running || goroutine === newest;
  const others = all.filter((goroutine) => !isWanted(goroutine));
  const leftOut = new Set(others.slice(MOST_GOROUTINES - (all.length - others.length)));
  const shown = all.filter((goroutine) => !leftOut.has(goroutine));
  const goroutines = shown.map((goroutine) => drawGoroutine(picture, goroutine, step, active));
  const globals = globalsAt(machine, step)
    .filter(({ cell }, index, { length }) => index >= length - MOST_GLOBALS || cell.writtenAt(step))
    .map(({ name, cell }) =>
      isScenery(machine, cell, step) ? picture.backgroundVariable(cell, name) : picture.variable(cell, name),
    );
  picture.complete();
  return { picture, goroutines, globals };
}

/** A table or a sentinel that a function of a larger package only reads. */
function isScenery({ program }: Machine, global: Cell, step: number): boolean {
  return program.pkg.name !== 'main' && !hasChangedBy(global, step);
}

function drawGoroutine(
  picture: Picture,
  goroutine: Goroutine,
  step: number,
  active?: GoFrame,
): GoroutineView {
  const all = framesAt(goroutine, step);
  const frames = all.filter(
    (frame, index) => index < OUTER_FRAMES || index >= all.length - INNER_FRAMES || frame === active,
  );
  const idle = goroutine.state.at(step) === 'blocked' ? 'blocked' : 'ready';
  const wait = idle === 'blocked' ? goroutine.wait.at(step) : undefined;
  const views = frames.map((frame): FrameView => ({
    ...drawFrame(picture, frame, step),
    ...(frame === active && { active: true }),
  }));
  const launch = drawLaunch(picture, goroutine, step);
  return {
    id: goroutine.id,
    state: goroutine === active?.goroutine ? 'running' : idle,
    ...(wait && { waits: plainText(describeWait(wait, 'brief')) }),
    frames: launch ? [launch] : views,
    hiddenFrames: all.length - frames.length,
  };
}

function drawFrame(picture: Picture, frame: GoFrame, step: number): FrameView {
  const { home } = frame.instance.fn;
  const id = `f${frame.serial}`;
  const node = frame.position.at(step);
  const variables = variablesAt(frame, step).map(({ name: label, cell, local }) => {
    const livesElsewhere =
      local?.role === 'capture' && (cell.origin.site.kind !== 'foreign' || picture.has(cell));
    return livesElsewhere
      ? picture.reference(cell, `${id}_${local.id}`, label)
      : picture.variable(cell, label);
  });
  return {
    id,
    name: titleOf(frame),
    position: positionOf(home, node ? headerOf(node).start : home.declaration.start),
    ...(isOnExample(frame) && { example: true }),
    variables,
  };
}

function isOnExample(frame: GoFrame): boolean {
  return frame.machine.example?.isUsed === true && frame === frame.machine.steps[0]?.frame;
}

/** What the step's own statement wrote is shown, however deep it lies. */
function revealWrites(machine: Machine, picture: Picture, step: number): void {
  const record = machine.steps[step];
  for (const event of record ? eventsOf(record) : []) {
    if (event.kind !== 'store' || event.cell.root.shape.kind === 'opaque') continue;
    const { store } = event;
    const cell = drawnAs(event.cell);
    const isElsewhere = store.target.kind !== 'mapEntry' && cell.origin.site.kind !== 'variable';
    if (picture.has(cell.root) || (isElsewhere && cell.origin.site.kind !== 'temporary')) {
      picture.reveal(cell);
    }
  }
  picture.complete();
}

function markCopies(machine: Machine, picture: Picture, step: number): void {
  const record = machine.steps[step];
  if (!record) return;
  const { frame, kind } = record;
  const params = (kind === 'entry' ? frame.instance.fn.params : [])
    .flatMap(({ id }) => frame.variables[id]?.at(step) ?? [])
    .map((cell) => ({ cell, source: cell.origin.copyOf }));
  const stores = eventsOf(record).filter((event) => event.kind === 'store');
  for (const { cell, source } of [...stores, ...params]) {
    const change = picture.viewOf(drawnAs(cell))?.change;
    const isVisible = source && source !== cell && picture.has(source.root);
    if (change && isVisible) change.copiedFrom = picture.reveal(drawnAs(source)).id;
  }
}

function markFormerTargets(picture: Picture, step: number): void {
  for (const cell of [...picture.drawn.values()]) {
    if (!(cell instanceof Cell)) continue;
    const change = picture.viewOf(cell)?.change;
    const target = change?.before === undefined ? undefined : formerTargetOf(cell, step);
    const isVisible =
      target instanceof Cell ? picture.has(target.root) : target && picture.objects.has(target);
    if (change && target && isVisible) change.pointedTo = picture.reveal(target).id;
  }
}

/** The objects of the previous picture that nothing reaches any more. */
function lostAt(
  machine: Machine,
  step: number,
  unfolded: readonly string[],
  alive: ReadonlySet<Thing>,
): Thing[] {
  if (step === 0) return [];
  const before = [...draw(machine, step - 1, unfolded).picture.objects.keys()];
  const custody = custodyOf(machine);
  let lost = before.filter(
    (thing) => !alive.has(thing) && !isStillOutThere(machine, thing) && !custody.wasGivenBy(thing, step),
  );
  // A value that is being passed on, deferred or sent is in no variable for a while.
  for (const later of [step, ...laterSteps(machine, step)]) {
    if (lost.length > 0) lost = unreachedAt(machine, later, lost);
  }
  return lost;
}

/** A caller that was not run may still have it, or a package-level variable that is not drawn. */
function isStillOutThere({ leadIn }: Machine, { origin }: Thing): boolean {
  return !origin || origin.site.kind === 'foreign' || (origin.born === ALWAYS && !leadIn);
}

/** The next step, and the next statement of the same call. */
function laterSteps({ steps }: Machine, step: number): number[] {
  const frame = steps[step]?.frame;
  const ahead = steps.slice(step + 1, step + LOOK_AHEAD);
  if (ahead.length === 0) return [];
  const distance = ahead.findIndex((later) => later.frame === frame && later.kind === 'statement');
  return distance > 0 ? [step + 1, step + distance, step + 1 + distance] : [step + 1];
}
