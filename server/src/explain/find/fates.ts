/** What becomes of the references that a function is given: kept, returned, left alone, or lost from sight. */
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom } from '../../flow/memory/atom';
import { holdsReferences } from '../../flow/memory/references';
import { referenceOf } from '../../flow/summary/export-paths';
import { DEREF, type Effect, type Path } from '../../flow/summary/summary';
import { spellSteps } from '../../wording/spell';
import { type Claim, may, must } from '../claims/claim';
import type { Kept } from '../claims/functions';
import { behavingKindOf } from '../kinds';
import { shapesIn, withoutAddress } from './argument';
import { nameableLength } from './effects';
import type { Passing } from './passing';
import { isOnlyRead } from './read-only';
import { linesOfEach, linesOfNodes } from './source';

/** Of more parts, the whole is named. */
const MOST_EXPOSED_PARTS = 2;

function effectsOn({ summary, input }: Passing): Effect[] {
  return summary?.effects.filter(({ path }) => path.input === input) ?? [];
}

/** As far along the path as the user could write it. */
function spellPath(passing: Passing, { steps }: Path): string {
  const named = steps.slice(0, nameableLength(passing, steps));
  return spellSteps(passing.text, passing.type, named.at(-1) === DEREF ? named.slice(0, -1) : named);
}

export function keepsClaim(
  inside: Facts,
  givers: readonly Passing[],
  all: readonly Passing[],
): Claim | undefined {
  const found = givers.flatMap((passing) =>
    effectsOn(passing).flatMap((effect) => {
      // Moving a reference about within the same argument keeps nothing new.
      if (effect.kind !== 'keep' || effect.sink === 'unknown' || effect.into?.input === passing.input) {
        return [];
      }
      const holder = all.find(({ input }) => input === effect.into?.input);
      const kept: Kept = {
        subject: spellPath(passing, effect.path),
        how: effect.sink === 'goroutine' ? 'goroutine' : 'stored',
        into: holder && effect.into && spellPath(holder, effect.into).replace(/\[\u2026\]$/, ''),
      };
      return [{ kept, node: effect.node }];
    }),
  );
  if (found.length === 0) return undefined;
  const nodes = found.flatMap(({ node }) => node ?? []);
  const kept = found.map((each) => each.kept);
  const distinct = kept.filter(
    (each, index) => kept.findIndex(({ subject }) => subject === each.subject) === index,
  );
  return may({
    kind: 'keeps',
    kept: distinct,
    at: nodes.length > 0 ? linesOfNodes(inside.fn, nodes) : undefined,
  });
}

function returnedPathsOf({ summary, input }: Passing): Path[] {
  const sources = (summary?.results ?? []).flatMap(shapesIn).flatMap((shape) => shape.sources);
  return sources.filter((source) => source.input === input);
}

export function returnsSharedClaim(passings: readonly Passing[]): Claim | undefined {
  const sources = passings.flatMap((passing) =>
    returnedPathsOf(passing).map((path) => withoutAddress(spellPath(passing, path))),
  );
  return sources.length > 0 ? may({ kind: 'returnsShared', sources: [...new Set(sources)] }) : undefined;
}

export function leavesAloneClaim(inside: Facts, passings: readonly Passing[]): Claim | undefined {
  const unkept = passings.filter(
    (passing) =>
      passing.summary &&
      leadsToData(passing) &&
      exposedPathsOf(passing).length === 0 &&
      returnedPathsOf(passing).length === 0 &&
      effectsOn(passing).every((effect) => effect.kind !== 'keep' || effect.into?.input === passing.input),
  );
  const isRead = ({ input }: Passing): boolean => {
    const param = inside.fn.params[input];
    return param !== undefined && isOnlyRead(inside, param);
  };
  const names = (some: readonly Passing[]): string[] => some.map(({ text }) => withoutAddress(text));
  const onlyRead = unkept.filter(isRead);
  // Of what it is there to change, only a buffer is likely to be kept as well.
  const isNews = (passing: Passing): boolean =>
    behavingKindOf(passing.type) === 'slice' || effectsOn(passing).every(({ kind }) => kind !== 'write');
  const isReceiver = ({ input }: Passing): boolean => input === 0 && inside.fn.func?.receiver !== undefined;
  const notKept = unkept.filter((each) => !onlyRead.includes(each) && !isReceiver(each) && isNews(each));
  if (onlyRead.length + notKept.length === 0) return undefined;
  return must({ kind: 'leavesAlone', onlyRead: names(onlyRead), notKept: names(notKept) });
}

function leadsToData({ type }: Passing): boolean {
  return holdsReferences(type) && !['chan', 'func'].includes(behavingKindOf(type));
}

/** What it gives to code that could not be followed. */
function exposedPathsOf(passing: Passing): Path[] {
  const isExposing = (effect: Effect): boolean =>
    effect.kind === 'keep'
      ? effect.sink === 'unknown'
      : effect.kind === 'signal' && effect.signal === 'invoke';
  return effectsOn(passing)
    .filter(isExposing)
    .map(({ path }) => path);
}

export function exposedClaim({ fn, byKind }: Facts, passings: readonly Passing[]): Claim | undefined {
  const exposed = passings.filter((passing) => leadsToData(passing) && exposedPathsOf(passing).length > 0);
  if (exposed.length === 0) return undefined;
  const subjects = exposed.flatMap((passing) => {
    const names = new Set(exposedPathsOf(passing).map((path) => withoutAddress(spellPath(passing, path))));
    const whole = withoutAddress(passing.text);
    return names.has(whole) || names.size > MOST_EXPOSED_PARTS ? [whole] : [...names];
  });
  const isExposed = (atom: Atom): boolean =>
    exposed.some(({ input }) => referenceOf(fn, atom)?.input === input);
  const events = byKind.keep.filter(({ sink, carried }) => sink === 'unknown' && carried.some(isExposed));
  return may({ kind: 'exposes', subjects, at: events.length > 0 ? linesOfEach(fn, events) : undefined });
}
