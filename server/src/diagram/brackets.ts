/** The slices that look at an array, as the brackets that are drawn on it. */
import type { SliceContent } from '../protocol/snapshot';
import { overlaps, type Slot, spareOf, windowOf } from './cells';
import { clip } from './escape';
import type { Link, Scene } from './scene';

/** Slices with the same window and capacity share a bracket. */
export interface Bracket {
  slice: SliceContent;
  holderIds: string[];
  label: string;
  /** This step set one of its slices. */
  isChanged: boolean;
}

const mostBrackets = 8;
const mostNames = 3;

/** By the id of the array's cell. */
export function bracketsOf(scene: Scene, names: Map<string, string>): Map<string, Bracket[]> {
  const byArray = new Map<string, Map<string, { slice: SliceContent; links: Link[] }>>();
  for (const link of scene.links) {
    const { slice } = link;
    if (!slice) continue;
    const byWindow = byArray.get(slice.array) ?? new Map<string, { slice: SliceContent; links: Link[] }>();
    const key = `${slice.offset}:${slice.length}:${slice.capacity}`;
    byWindow.set(key, { slice, links: [...(byWindow.get(key)?.links ?? []), link] });
    byArray.set(slice.array, byWindow);
  }
  const brackets = new Map<string, Bracket[]>();
  for (const [array, byWindow] of byArray) {
    const groups = [...byWindow.values()];
    const all = groups.flatMap(({ links }) => links);
    const arrayBrackets = groups.map(({ slice, links }) => ({
      slice,
      holderIds: links.map(({ from }) => from.cell.id),
      isChanged: links.some(({ from }) => from.cell.change),
      label: listed(links.map((link) => holderName(link, all, names))),
    }));
    brackets.set(array, arrayBrackets);
  }
  return brackets;
}

/** Those that there is room to draw, among them any that the step set, and a note on the others. */
export function drawnBrackets(brackets: Bracket[]): { drawn: Bracket[]; note: string | undefined } {
  const wanted = brackets
    .toSorted((a, b) => Number(b.isChanged) - Number(a.isChanged))
    .slice(0, mostBrackets);
  const others = brackets.filter((bracket) => !wanted.includes(bracket)).map(({ label }) => label);
  return {
    drawn: brackets.filter((bracket) => wanted.includes(bracket)),
    note: others.length > 0 ? `no bracket for ${listed(others)}` : undefined,
  };
}

/** Where a slot lies in a bracket, as class names. */
export function bracketClasses({ slice }: Bracket, slots: Slot[], position: number): string[] {
  const within = (at: number): boolean => slots[at] !== undefined && overlaps(slots[at], windowOf(slice));
  const spare = (at: number): boolean => slots[at] !== undefined && overlaps(slots[at], spareOf(slice));
  if (within(position)) {
    return ['within', within(position - 1) ? '' : 'opens', within(position + 1) ? '' : 'closes'];
  }
  return spare(position) ? ['beyond', spare(position + 1) ? '' : 'closes'] : [];
}

/** No slice can index the slot yet, and an append would overwrite it. */
export function isSpare(slot: Slot, brackets: Bracket[]): boolean {
  return (
    brackets.some(({ slice }) => overlaps(slot, spareOf(slice))) &&
    !brackets.some(({ slice }) => overlaps(slot, windowOf(slice)))
  );
}

export function spareText({ slice }: Bracket): string {
  const { start, end } = spareOf(slice);
  return [slice.length === 0 && 'empty', end > start && `${end - start} spare`].filter(Boolean).join(', ');
}

export function holderClasses({ holderIds }: Bracket): string[] {
  return holderIds.map((id) => `bracket-${id}`);
}

/** A parameter often has its argument's name, so then the function is named too. */
function holderName({ from }: Link, all: Link[], names: Map<string, string>): string {
  const name = names.get(from.cell.id) ?? from.path;
  const first = all.find((other) => names.get(other.from.cell.id) === name);
  const isNamesake = first?.from !== from && from.box.kind === 'variables';
  return clip(isNamesake ? `${name} in ${from.box.title}` : name, 22);
}

function listed(names: string[]): string {
  const distinct = [...new Set(names)];
  const rest = distinct.length - mostNames;
  return distinct.slice(0, mostNames).join(', ') + (rest > 0 ? ` +${rest}` : '');
}
