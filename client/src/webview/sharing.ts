import type { Arrow, Picture } from '../../../server/src/protocol/picture';

/** What shares memory with a cell: what it refers to, and all that refer to that or to the cell itself. */
export function sharingWith(picture: Picture, cellId: string): { cells: Set<string>; arrows: Arrow[] } {
  const parents = new Map(picture.cells.map(({ id, parent }) => [id, parent]));
  const isWithin = (id: string | undefined, whole: string): boolean =>
    id !== undefined && (id === whole || isWithin(parents.get(id), whole));

  const references = picture.arrows.filter(({ kind }) => kind !== 'copy' && kind !== 'former');
  const own = references.filter(({ from }) => isWithin(from, cellId));
  const memory = [cellId, ...own.flatMap(({ reaches }) => reaches)];
  const touchesMemory = (id: string): boolean =>
    memory.some((other) => isWithin(id, other) || isWithin(other, id));
  const arrows = references.filter((arrow) => own.includes(arrow) || arrow.reaches.some(touchesMemory));

  const parts = picture.cells.filter(({ id }) => memory.some((whole) => isWithin(id, whole)));
  return { cells: new Set([...parts.map(({ id }) => id), ...arrows.map(({ from }) => from)]), arrows };
}
