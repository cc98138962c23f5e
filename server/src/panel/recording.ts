/** Records what the panel would show at each step, for a page that has no server to ask. */
import { remember } from '../base/memo';
import type { Steps } from '../base/steps';
import { choicesAt, type Standpoint, type View } from '../protocol/memory';
import { Packer } from '../protocol/packing';
import type { Listing, RecordedStep, Recording } from '../protocol/recording';
import type { Sentence } from '../protocol/snapshot';
import { EXAMPLE_INPUT, isCall, startLabel } from '../protocol/starts';
import { FileCheck } from '../service/check';
import type { Service } from '../service/service';
import { declarationAt } from '../syntax/walk';
import type { Trace } from '../trace/trace';
import { baseName } from '../workspace/paths';
import { listingOf } from './listing';
import { MemoryViews } from './views';

const mostSteps = 1000;
/** Of the packed steps. With the player, the page then still fits in any mail. */
const mostCharacters = 2_000_000;
/** How many steps before the chosen one a recording of a long trace starts. */
const leadIn = 100;
const costOfPicture = 1000;

export interface PackedRecording {
  name: string;
  /** JSON, which `unpack` turns into a `Recording`. */
  text: string;
}

/**
 * The standpoint's step is always recorded, and the page opens there if `opensThere`.
 * Throws InputError.
 */
export function* record(
  service: Service,
  standpoint: Standpoint,
  opensThere: boolean,
): Steps<PackedRecording> {
  // Its own, since the panel's keep one trace and may be asked for another meanwhile.
  const views = new MemoryViews(service);
  const trace = yield* views.traceAt(standpoint);
  const recorder = new Recorder(service, standpoint, views, trace);
  const { stepCount, name } = trace;
  const last = stepCount - 1;
  const chosen = Math.min(standpoint.step, last);
  const start = Math.max(1, Math.min(chosen - leadIn, stepCount - mostSteps + 1));
  const total = Math.min(stepCount, mostSteps);
  yield;
  yield* recorder.add(0);
  for (let index = start; index < last && !recorder.isFull(); index++) {
    yield { cost: costOfPicture, progress: { done: index - start, total } };
    yield* recorder.add(index);
  }
  yield;
  yield* recorder.add(chosen);
  yield* recorder.add(last);
  return { name, text: recorder.finish(opensThere ? chosen : 0) };
}

class Recorder {
  private readonly packer = new Packer();
  private readonly steps: RecordedStep[] = [];
  private readonly changes = new Map<string, number[]>();
  /** The cells that no later step writes. */
  private readonly settled = new Set<string>();
  private readonly fileNames = new Map<string, string>();
  private latest = -1;
  private printed = 0;
  private inputs: Sentence = [];

  constructor(
    private readonly service: Service,
    private readonly standpoint: Standpoint,
    private readonly views: MemoryViews,
    private readonly trace: Trace,
  ) {}

  /** It leaves room for the last step. */
  isFull(): boolean {
    return this.steps.length >= mostSteps - 1 || this.packer.size > mostCharacters;
  }

  /** Steps come in order, so one that is not later than the latest is passed over. */
  *add(index: number): Steps<void> {
    if (index <= this.latest) return;
    this.latest = index;
    const view = yield* this.completeView(index);
    if (index === 0) this.inputs = inputsOf(view);
    const { title: name, goroutine, outputLength } = this.trace.step(index);
    const output = view.output.slice(Math.max(0, view.output.length - (outputLength - this.printed)));
    this.printed = outputLength;
    const step = { view: this.forOthers({ ...view, output }), function: name, goroutine };
    this.steps.push(step);
    this.packer.add(step);
    for (const { id } of view.picture.cells) this.noteNextChange(id, index);
  }

  finish(opening: number): string {
    const { inputs, steps } = this;
    const changes = Object.fromEntries(this.changes);
    this.packer.add({ inputs, steps, opening, listings: this.listings(), changes } satisfies Recording);
    return this.packer.text();
  }

  /** The panel's first answer does not wait for warnings or doubts that are slow to find. */
  private *completeView(index: number): Steps<View> {
    const ask = (): Steps<View> =>
      this.views.view({ standpoint: this.standpoint, move: { to: 'step', index } });
    const view = yield* ask();
    if (!view.awaitsWarnings && !view.awaitsDoubts) return view;
    yield;
    if (view.awaitsWarnings) {
      const { path, line, character } = view.position;
      const check = new FileCheck(this.service, path);
      const { file } = check.at;
      const declaration = declarationAt(file, file.lines.startOf(line) + character);
      if (declaration) yield* check.prepare(declaration);
    }
    return yield* ask();
  }

  private noteNextChange(cellId: string, index: number): void {
    const known = this.changes.get(cellId)?.at(-1);
    if (this.settled.has(cellId) || (known !== undefined && known > index)) return;
    const next = this.trace.nextChange(cellId, index);
    if (next === undefined) this.settled.add(cellId);
    else remember(this.changes, cellId, () => []).push(next);
  }

  private listings(): Listing[] {
    const steps = this.steps.map(({ view }) => this.trace.step(view.standpoint.step));
    return [...new Set(steps.map(({ path }) => path))].map((path) => {
      const inFile = steps.filter((step) => step.path === path);
      return this.named(listingOf(this.service.workspace.file(path).file, inFile));
    });
  }

  /** Without the paths of this machine, and without what only the panel can act on. */
  private forOthers(view: View): View {
    const { standpoint, picture } = view;
    const subject = this.named(standpoint.subject);
    const cells = picture.cells.map((cell) => ({ ...cell, source: cell.source && this.named(cell.source) }));
    return {
      ...view,
      standpoint: { subject, step: standpoint.step, unfolded: [], choices: {} },
      position: this.named(view.position),
      picture: { ...picture, cells },
      assumptions: view.assumptions.map((assumption) => ({ ...this.named(assumption), id: '' })),
      doubts: view.doubts.map((doubt) => this.named(doubt)),
      params: [],
    };
  }

  private named<Place extends { path: string }>(place: Place): Place {
    const path = remember(this.fileNames, place.path, () => {
      const name = baseName(place.path);
      const namesakes = [...this.fileNames.keys()].filter((other) => baseName(other) === name).length;
      return namesakes === 0 ? name : `${name} (${namesakes + 1})`;
    });
    return { ...place, path };
  }
}

function inputsOf({ start, standpoint, params }: View): Sentence {
  if (start === undefined) return [];
  if (isCall(start)) return ['Called from ', { code: startLabel(start) }, '.'];
  const given = choicesAt(standpoint).values.flatMap(([name, value], index): Sentence => [
    index === 0 ? 'Given ' : ', ',
    { code: `${name} = ${value}` },
  ]);
  const rest = start === EXAMPLE_INPUT ? 'invented' : 'unknown';
  if (given.length === 0) return params.length > 0 ? [`The inputs are ${rest}.`] : [];
  return [...given, params.every(({ value }) => value) ? '.' : `. The other inputs are ${rest}.`];
}
