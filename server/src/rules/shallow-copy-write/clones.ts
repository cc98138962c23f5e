/** Writes into an inner slice or map of a clone, which only the outer one was copied for. */
import { readOf } from '../../flow/carrying';
import { writesOf } from '../../flow/event-index';
import type { CallEvent, FlowEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { type Contents, targetsOf } from '../../flow/memory/contents';
import { isCallersOrGlobal } from '../../flow/source-use';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, findAfter, findBefore } from '../../flow/timeline';
import type { Call, Load, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { behaviourOf } from '../../library/lookup';
import { isInTestFile } from '../shared/test-code';
import { containerOf } from './detect';

export interface InnerWrite {
  readonly write: WriteEvent;
  readonly call: Call;
  readonly original: Value;
  /** The inner slice or map, as it is taken from the clone. */
  readonly shared: Load;
  /** Where the clone holds it. */
  readonly holder: Cell;
  /** Undefined when the original is a caller's, or a global. */
  readonly use: FlowEvent | undefined;
}

export function innerWritesOf(facts: Facts): InnerWrite[] {
  const clones = facts.byKind.call.filter(isShallowClone).map(({ call }) => call);
  // A test writes into a clone in order to see how deep it is.
  if (clones.length === 0 || isInTestFile(facts.fn)) return [];
  return facts.byKind.write.flatMap((write) => innerWriteOf(facts, write, clones) ?? []);
}

/** A method that copies some of what is inside and forgets the rest is for `incomplete-clone`. */
function isShallowClone({ call, summary }: CallEvent): boolean {
  const func = calledFunc(call);
  if (func?.name !== 'Clone') return false;
  if (!func.receiver) return behaviourOf(func)?.clones !== undefined;
  return summary?.results[0]?.made?.parts.every(([, part]) => !part.made) ?? false;
}

function innerWriteOf(facts: Facts, write: WriteEvent, clones: readonly Call[]): InnerWrite | undefined {
  const taking = takingOf(facts, write);
  const read = taking && readOf(facts, taking.event, taking.shared.place);
  const origin = read?.certain ? read.cell.object.origin : undefined;
  const call = clones.find((clone) => origin?.kind === 'made' && origin.site === clone);
  const [original] = call?.args ?? [];
  if (!taking || !read || !call || !original || !isOnlyInherited(facts, read.contents, call)) {
    return undefined;
  }

  const holder = read.cell;
  const isCloning: EventTest = (event) => event.at.operation === call;
  const mayReplace: EventTest = (event) =>
    event.kind === 'write'
      ? event.cell.overlaps(holder) && event.how !== 'reorder'
      : isHandedOver(event, holder);
  if (findBefore(facts, taking.event, mayReplace, isCloning)) return undefined;

  const sources = targetsOf(facts.space, facts.contentsOf(original));
  const source =
    original.kind === 'load'
      ? facts.byKind.read.find(({ place }) => place === original.place)?.cell
      : undefined;
  const replacesOriginal: EventTest = (event) =>
    event.kind === 'write' && !!source && event.cell.contains(source);
  if (findAfter(facts, write, replacesOriginal)) return undefined;
  const use = findAfter(
    facts,
    write,
    (event) =>
      event.kind === 'read' && (sources.some((cell) => cell.overlaps(event.cell)) || event.cell === source),
  );
  const isWanted = use !== undefined || sources.some((cell) => isCallersOrGlobal(facts, cell));
  return isWanted ? { write, call, original, shared: taking.shared, holder, use } : undefined;
}

/** The load of the written slice or map from what holds it, looking through a variable such as `row`. */
function takingOf(facts: Facts, write: WriteEvent): { event: FlowEvent; shared: Load } | undefined {
  const container = containerOf(facts, write);
  if (container?.kind !== 'load') return undefined;
  if (container.place.kind !== 'local') return { event: write, shared: container };
  const settings = writesOf(facts, facts.space.variable(container.place.local));
  const [setting, other] = settings.filter(({ store }) => store?.value.kind !== 'zero');
  const shared = setting?.store && !other ? sourceOf(facts.fn, setting.store.value) : undefined;
  return setting && shared?.kind === 'load' ? { event: setting, shared } : undefined;
}

/** All that it may be was there before the call, so the callee made no copy of it. */
function isOnlyInherited({ space }: Facts, { atoms }: Contents, call: Call): boolean {
  const isOfCall = ({ object: { origin } }: Cell): boolean => {
    if (origin.kind === 'result') return call.results.includes(origin.local);
    if (origin.kind === 'made') return origin.site === call;
    return origin.kind === 'pointee'
      ? isOfCall(origin.holder)
      : origin.kind === 'collapsed' && !origin.nearest;
  };
  const targets = atoms.flatMap((atom) => space.targetOf(atom) ?? []);
  return targets.length > 0 && !targets.some(isOfCall);
}

function isHandedOver(event: FlowEvent, { object }: Cell): boolean {
  if (event.kind !== 'keep' || event.sink !== 'unknown') return false;
  return event.carried.some((atom) => atom.kind === 'ref' && atom.cell.object === object);
}
