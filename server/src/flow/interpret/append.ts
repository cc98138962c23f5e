import type { Append } from '../../ir/ir';
import { integerOf, sameValue } from '../../ir/same';
import { coreType } from '../../types/shape';
import type { Use } from '../events';
import { type Atom, hasNoRoom } from '../memory/atom';
import { type Cell, ELEMENT } from '../memory/cell';
import { type Contents, isFull, join, NOTHING, references, targetsOf } from '../memory/contents';
import { appended, hasRoomFor } from '../memory/extent';
import { holdsReferences } from '../memory/references';
import { allocate, container, evaluate } from './evaluate';
import { keep } from './keep';
import type { Machine } from './machine';
import { accessElements } from './places';

/** The result is on the base's array or on a new one, unless the base's length and capacity tell which. */
export function evaluateAppend(m: Machine, value: Append, use: Use): Contents {
  const base = evaluate(m, value.base, use);
  const added = addedElements(m, value);
  const count = value.spread ? m.contents.get(value.spread)?.extent.length : value.elements.length;
  const fits = count && isFull(base) ? false : closesGap(value) || hasRoomFor(base.extent, count);
  m.events.push({ kind: 'append', at: m.at, node: value.node, index: 0, value, base, fits });
  if (count === 0) return base;

  const roomy = references(fits === false ? [] : base.atoms.filter((atom) => !hasNoRoom(atom)), true);
  accessElements(m, roomy, value, 'extend');
  const arrays = targetsOf(m.space, roomy);
  const atoms: Atom[] = arrays.map((array) => m.space.ref(array, value));
  const slice = coreType(value.type);
  const tracksElements = slice.kind !== 'slice' || holdsReferences(slice.element);
  const elements = tracksElements ? join(m.space, oldElements(m, base), added) : NOTHING;

  // One object stands for all the arrays that a chain of appends grows into, or long chains would be slow.
  const grown = arrays.find(isGrown);
  if (grown) {
    m.makeSummaryNode(grown.object);
    if (tracksElements) m.weakUpdate(grown.child(ELEMENT), elements);
  } else if (!fits) {
    atoms.push(...allocate(m, value, container(elements)).atoms);
  }
  const cells = arrays.map((array) => array.child(ELEMENT));
  if (tracksElements) for (const cell of cells) m.weakUpdate(cell, added);
  keep(m, added, { sink: 'store', node: value.node, values: value.elements, cells, collects: true });
  return references(atoms, base.set || count !== undefined, appended(base.extent, count));
}

/** `append(s[:i], s[i+1:]...)` gives no more elements than `s` has. */
export function closesGap({ base, spread }: Append): boolean {
  if (base.kind !== 'slice' || spread?.kind !== 'slice' || base.max) return false;
  const [end, resumption] = [base.high, spread.low];
  if (!end || !resumption || !sameValue(base.operand, spread.operand)) return false;
  if (resumption.kind === 'binary') {
    const gap = resumption.operator === '+' ? integerOf(resumption.right) : undefined;
    return gap !== undefined && gap >= 0 && sameValue(end, resumption.left);
  }
  return (integerOf(end) ?? Infinity) <= (integerOf(resumption) ?? -Infinity);
}

function addedElements(m: Machine, { elements, spread }: Append): Contents {
  if (spread) return accessElements(m, evaluate(m, spread, 'inspect'), spread, 'read');
  return elements.reduce((all, element) => join(m.space, all, evaluate(m, element, 'copy')), NOTHING);
}

function oldElements(m: Machine, base: Contents): Contents {
  return m.readAny(targetsOf(m.space, base).map((array) => array.child(ELEMENT)));
}

function isGrown({ object: { origin } }: Cell): boolean {
  return origin.kind === 'made' && origin.site.kind === 'append';
}
