import type { Value } from '../ir/ir';
import type { FlowEvent, Operation } from './events';
import type { MemoryObject } from './memory/cell';
import type { EventTest } from './timeline';

/**
 * The newest instance of an object is told from the older ones along a path, by where it is made anew.
 * From such an event on, the object stands for other memory than before, and the old memory is left alone.
 */
export function renews(event: FlowEvent, object: MemoryObject): boolean {
  const { origin } = object;
  const { operation } = event.at;
  if (origin.kind === 'variable') {
    return event.kind === 'write' && event.cell === object.root && event.store?.declares === true;
  }
  if (origin.kind === 'made') {
    return origin.site.kind === 'call' ? operation === origin.site : encloses(operation, origin.site);
  }
  // What lies past the depth limit is many objects, and nothing says that it is the same one twice.
  if (origin.kind !== 'pointee') return origin.kind === 'collapsed';
  const { holder } = origin;
  const outer = holder.object.origin;
  if (outer.kind === 'result') return 'node' in operation && operation.node === outer.local.node;
  return (
    holder.isRepeated() ||
    (event.kind === 'write' && event.how === 'set' && event.cell.contains(holder)) ||
    renews(event, holder.object)
  );
}

/** A test for where any of the objects is made anew. */
export function renewalOf(objects: readonly MemoryObject[]): EventTest {
  return (event) => {
    for (const object of objects) if (renews(event, object)) return true;
    return false;
  };
}

function encloses(operation: Operation, { node }: Value): boolean {
  const outer = operation.kind === 'assign' || operation.kind === 'call' ? operation.node : undefined;
  return (
    outer !== undefined && outer.kind !== 'RangeStmt' && outer.start <= node.start && node.end <= outer.end
  );
}
