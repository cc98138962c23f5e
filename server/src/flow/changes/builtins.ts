/** `copy`, `delete`, `clear`, and what is done to channels. */
import type { Call } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import { coreType, kindOf } from '../../types/shape';
import { ELEMENT } from '../memory/cell';
import { DEREF } from '../summary/summary';
import type { Change } from './outcome';
import { tieBack } from './stores';
import { hasField, innermostOf } from './subject';
import { behind, doubted, NO_TIES, SUBJECT, type Ties, under } from './ties';
import { copiedElements, elementsOf } from './values';
import type { Walker } from './walker';

const CHANGES: Readonly<Record<string, Change>> = { copy: 'overwrites', delete: 'deletes', clear: 'clears' };

export function callBuiltin(
  w: Walker,
  { node, args: [target] }: Call,
  name: string,
  args: readonly Ties[],
): void {
  const [first = NO_TIES, second = NO_TIES] = args;
  if (!target) return;
  const alias = w.aliasIn(target);
  if (name === 'close') useChannel(w, 'closes', node, first, alias);
  const how = CHANGES[name];
  if (!how || w.write(how, node, elementsOf(first), { alias })) return;

  const shape = coreType(target.type);
  if (w.byName && shape.kind === 'slice' && hasField(shape.element, w.around.subject)) {
    w.write('overwritesStruct', node, [SUBJECT]);
  }
  if (name === 'copy') {
    tieBack(w, target, under([DEREF, ELEMENT], doubted(copiedElements(second, target.type))));
  }
}

/** Waiting on a channel deep inside a struct is not what anyone means by changing that struct. */
export function useChannel(
  w: Walker,
  how: Change,
  node: Node,
  channel: Ties,
  alias: string | undefined,
): boolean {
  const isAboutChannels = kindOf(innermostOf(w.around.subject.type)) === 'chan';
  return isAboutChannels && w.write(how, node, behind(channel, false), { alias });
}
