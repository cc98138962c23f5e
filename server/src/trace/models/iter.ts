import { modelValue, NO_RESULTS, NO_SITE } from '../machine/callable';
import { spawn } from '../machine/calls';
import { LIBRARY_SITE } from '../machine/machine';
import { Aggregate, type Val } from '../memory/value';
import { type Models, receiverArg } from './arguments';

/** The two sides of `iter.Pull` take turns, each in a goroutine. */
interface Coroutine {
  running: 'caller' | 'iterator';
  start: Val | undefined;
}

export const COROUTINE_MODELS: Models = {
  'iter.newcoro': (machine, [start], { resultShapes: [result = machine.shapes.opaque] }) => {
    const handle = machine.allocate(result.element, LIBRARY_SITE, new Aggregate([]));
    machine.notes.set(handle, { running: 'caller', start } satisfies Coroutine);
    return [handle];
  },
  'iter.coroswitch': function* (machine, [self]) {
    const handle = receiverArg(machine, self);
    const coroutine = machine.notes.get(handle) as Coroutine;
    const { running, start } = coroutine;
    const handOver = (): readonly Val[] => {
      coroutine.running = coroutine.running === 'caller' ? 'iterator' : 'caller';
      machine.scheduler.wakeAll(handle);
      return NO_RESULTS;
    };
    coroutine.start = undefined;
    if (start !== undefined) {
      const body = modelValue('iterator', function* () {
        yield { callee: start, args: [handle] };
        return handOver();
      });
      spawn(machine, { callee: body, args: [], site: NO_SITE });
    }
    handOver();
    const why = running === 'caller' ? 'for the next value' : 'until the next value is wanted';
    while (coroutine.running !== running) yield { waitFor: handle, why };
    return NO_RESULTS;
  },
};
