/** Chooses the steps of a trace that its pictures are planned from, and keeps the plans for as long as the trace. */
import type { Steps } from '../../base/steps';
import type { Trace } from '../../trace/trace';
import { type Scene, sceneOf } from '../scene';
import { Plan, type Planned, type Sample } from './plan';

/** A run of steps with one plan. A trace that makes very many objects has several. */
interface Era {
  samples: Sample[];
  plan?: Plan;
}

/** A longer trace is planned piece by piece, since samples that are far apart have little in common. */
const stepsInPiece = 2000;
const mostSamples = 64;
const leastSamples = 12;
/** Large pictures are sampled less often. */
const mostCells = 4000;
const mostObjectsInEra = 64;

const foreseen = new WeakMap<Trace, { key: string; eras: Era[] }>();

/** The result does not depend on which steps were shown before. */
export function* planAround(trace: Trace, step: number, unfolded: readonly string[]): Steps<Plan> {
  const first = step - (step % stepsInPiece);
  const key = [first, ...unfolded].join();
  let known = foreseen.get(trace);
  if (known?.key !== key) {
    known = { key, eras: erasOf(yield* samplesOf(trace, first, unfolded)) };
    foreseen.set(trace, known);
  }
  const era = known.eras.find(({ samples }) => step <= (samples.at(-1)?.step ?? 0)) ?? { samples: [] };
  era.plan ??= new Plan(era.samples);
  return era.plan;
}

/** For a picture that stands alone. */
export function plannedAlone(scene: Scene): Planned {
  const sample = { step: 0, scene };
  return new Plan([sample]).at(sample);
}

function* samplesOf(trace: Trace, first: number, unfolded: readonly string[]): Steps<Sample[]> {
  const sceneAt = (step: number): Scene => sceneOf(trace.snapshot(step, unfolded));
  const span = Math.min(stepsInPiece, trace.stepCount - first) - 1;
  const cells = Math.max(1, sceneAt(first + span).cells.size, sceneAt(first + (span >> 1)).cells.size);
  const affordable = Math.max(leastSamples, Math.floor(mostCells / cells));
  const count = Math.min(span + 1, mostSamples, affordable);
  const samples: Sample[] = [];
  for (let index = 0; index < count; index++) {
    yield;
    const step = first + Math.round((span * index) / Math.max(1, count - 1));
    samples.push({ step, scene: sceneAt(step) });
  }
  return samples;
}

function erasOf(samples: Sample[]): Era[] {
  const eras: Era[] = [];
  let objects = new Set<string>();
  for (const sample of samples) {
    const own = sample.scene.boxes.filter(({ kind }) => kind === 'object').map(({ id }) => id);
    for (const id of own) objects.add(id);
    const current = eras.at(-1);
    if (current && objects.size <= mostObjectsInEra) {
      current.samples.push(sample);
    } else {
      eras.push({ samples: [sample] });
      objects = new Set(own);
    }
  }
  return eras;
}
