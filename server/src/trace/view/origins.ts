import type { SourcePosition } from '../../protocol/snapshot';
import { eventsOf } from '../machine/journal';
import type { Machine } from '../machine/machine';
import type { Origin } from '../memory/value';
import { positionOf, spanOfStep } from './positions';

/** Where the user's code declares or makes it. For what a library makes, that is the call. */
export function sourceOf(machine: Machine, { site, born }: Origin): SourcePosition | undefined {
  if (site.kind === 'foreign') return undefined;
  const home = site.fn?.home ?? site.variable?.home;
  if (home && site.node && machine.program.isOwn(home.pkg)) return positionOf(home, site.node.start);
  const step = machine.steps[born];
  return step && positionOf(step.frame.instance.fn.home, spanOfStep(step).start);
}

export function originText(machine: Machine, origin: Origin): string {
  const { site, born } = origin;
  if (site.source !== undefined) return site.source;
  const home = site.fn?.home ?? site.variable?.home;
  const source = sourceOf(machine, origin);
  if (!source) return home ? `package ${home.pkg.name}` : 'made before the first step';
  const line = `line ${source.line}`;
  if (home && machine.program.isOwn(home.pkg)) {
    if (site.kind === 'variable' && site.fn) return `declared in ${site.fn.name}, ${line}`;
    return site.kind === 'grown' ? `made by append, ${line}` : line;
  }
  const step = machine.steps[born];
  const calls = (step ? eventsOf(step) : []).flatMap((event) =>
    event.kind === 'call' && event.how === 'library' ? [event.name] : [],
  );
  return calls.length === 1 ? `made by ${calls.join()}, ${line}` : line;
}
