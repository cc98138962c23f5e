import type { Value } from '../ir/ir';
import { namedTypeName } from '../types/names';
import { kindOf } from '../types/shape';
import type { FlowEvent } from './events';
import type { EventTest } from './timeline';
import { pointeeType } from './typing';

/** A test for where the function waits for the goroutine that an event has handed something to. */
export function waitsAfter(handOver: FlowEvent): EventTest {
  return (event) => event.at.operation !== handOver.at.operation && waits(event);
}

/** It waits by design, as against taking a lock or calling unknown code. */
function waits({ kind, at: { operation, cause } }: FlowEvent): boolean {
  if (kind !== 'join') return false;
  if (!cause?.call) {
    return operation.kind === 'receive' || (operation.kind === 'select' && !operation.otherwise);
  }
  const { callee, args } = cause.call;
  const isNamedWait = callee.kind === 'function' && /^wait/i.test(callee.func.name);
  return isNamedWait || cause.closure !== undefined || args.some(canBeWaitedOn);
}

function canBeWaitedOn({ type }: Value): boolean {
  return kindOf(type) === 'chan' || namedTypeName(pointeeType(type)) === 'sync.WaitGroup';
}
