/** Memory in words, for a screen reader and the terminal. */
import type { Cell, Sentence, SliceContent } from '../protocol/snapshot';
import { hiddenCountOf, partsOf, remarkOn, slotsOf, unboxed } from './cells';
import type { Box, ObjectBox, Scene } from './scene';

export interface BoxText {
  title: string;
  lines: string[];
}

/** The text lists objects by number, but the picture shows only their headings. */
interface Wording {
  scene: Scene;
  nameObject: (box: ObjectBox) => string;
}

export function describeScene(scene: Scene): BoxText[] {
  return scene.boxes.map((box) => {
    const roots = box.kind === 'object' ? [box.cell] : box.variables;
    return { title: describeBox(box), lines: roots.flatMap((cell) => linesOf(scene, cell)) };
  });
}

export function sceneText(scene: Scene): string {
  const lines = describeScene(scene).flatMap((box) => [box.title, ...box.lines.map((line) => `  ${line}`)]);
  return `${lines.join('\n')}\n`;
}

export function sentenceText(sentence: Sentence): string {
  return sentence.map((part) => (typeof part === 'string' ? part : part.code)).join('');
}

/** A cell's type, its value and where it lives. */
export function describeCell(scene: Scene, cell: Cell): string {
  const what = [cell.type, storageText(cell)].filter(Boolean).join(' ');
  return [what, stateOf({ scene, nameObject: byHeading }, cell)].filter(Boolean).join(', ');
}

function describeBox(box: Box): string {
  if (box.kind === 'variables') {
    const title = box.id === 'globals' ? 'Package variables' : `Function ${box.title}`;
    return [title, box.note].filter(Boolean).join(', ');
  }
  return [`Object ${box.number}: ${box.title}`, storageText(box.cell), box.note].filter(Boolean).join(', ');
}

function storageText({ storage }: Cell): string {
  return storage === 'heap' || storage === 'stack' ? `on the ${storage}` : '';
}

function linesOf(scene: Scene, cell: Cell): string[] {
  const boxed = scene.cells.get(cell.id);
  const state = stateOf({ scene, nameObject: byNumber }, cell);
  const name = boxed?.path.replace(/^\./, '');
  const own = state ? [name ? `${name}: ${state}` : state] : [];
  return [...own, ...partsOf(unboxed(cell)).flatMap((part) => linesOf(scene, part))];
}

/** Empty for a struct or an array of which there is nothing to say but its parts. */
function stateOf(wording: Wording, cell: Cell): string {
  const facts = [valueOf(wording, cell)];
  if (cell.assumed) facts.push('assumed');
  if (cell.change) facts.push(cell.change.before === undefined ? 'just set' : `was ${cell.change.before}`);
  const original = cell.change?.copiedFrom;
  if (original !== undefined) facts.push(`copied from ${placeOf(wording, original, cell)}`);
  return facts.filter(Boolean).join(', ');
}

function valueOf(wording: Wording, cell: Cell): string {
  const { content } = cell;
  switch (content.kind) {
    case 'scalar':
      return content.text;
    case 'unknown':
      return 'unknown';
    case 'folded':
      return `${content.summary}, folded`;
    case 'pointer':
      return `${content.captured ? 'captures' : 'points to'} ${placeOf(wording, content.target, cell)}`;
    case 'slice':
      return sliceText(content, placeOf(wording, content.array, cell));
    case 'interface':
      return [`holds type ${content.value.type}`, valueOf(wording, content.value)].filter(Boolean).join(', ');
    case 'array': {
      if (content.length === undefined) return 'length unknown';
      const gaps = slotsOf(content).filter((slot) => !slot.element);
      return containerText(
        cell,
        gaps.reduce((count, gap) => count + gap.end - gap.start, 0),
      );
    }
    default:
      return containerText(cell, hiddenCountOf(cell));
  }
}

function containerText(cell: Cell, hidden: number): string {
  return [remarkOn(cell), hidden > 0 && `${hidden} more not shown`].filter(Boolean).join(', ');
}

function sliceText({ offset, length, capacity, grown }: SliceContent, array: string): string {
  const sizes = `length ${length ?? 'unknown'}, capacity ${capacity ?? 'unknown'}`;
  return `slice of ${array} from index ${offset}, ${sizes}${grown ? " (the runtime's choice)" : ''}`;
}

/** Names the cell `id` as seen from another: `x`, `x in main`, `object 2`, `next of object 2`. */
function placeOf({ scene, nameObject }: Wording, id: string, seenFrom: Cell): string {
  const boxed = scene.cells.get(id);
  if (!boxed) return 'memory that is not shown';
  const { box, path } = boxed;
  if (box.kind === 'object') return `${path ? `${path.replace(/^\./, '')} of ` : ''}${nameObject(box)}`;
  return box === scene.cells.get(seenFrom.id)?.box ? path : `${path} in ${box.title}`;
}

function byNumber({ number }: ObjectBox): string {
  return `object ${number}`;
}

function byHeading({ title, note }: ObjectBox): string {
  return note ? `the ${title} (${note})` : `the ${title}`;
}
