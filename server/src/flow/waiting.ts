import { behaviourOf } from '../library/lookup';
import type { FlowEvent } from './events';
import { calledFunc } from './summary/library';
import type { EventTest } from './timeline';

/** A test for where the function may wait for the goroutine that an event has handed something to. */
export function waitsAfter(handOver: FlowEvent): EventTest {
  return (event) => event.at.operation !== handOver.at.operation && mayWait(event);
}

/** Goroutines meet through pipes, sockets and helpers too, so only what is known not to wait is left out. */
function mayWait({ kind, at: { operation, cause } }: FlowEvent): boolean {
  if (!cause?.call) {
    const goesOn = operation.kind === 'select' && operation.otherwise !== undefined;
    return kind === 'join' && !goesOn;
  }
  const behaviour = behaviourOf(calledFunc(cause.call));
  if (!behaviour) return kind === 'join';
  return kind === 'call' && cause.timing === 'now' && behaviour.awaits === true;
}
