/** Plans a picture from the scenes of other steps, so that room is kept for what is to come. */
import { remember } from '../../base/memo';
import type { Block, Member } from '../../protocol/picture';
import type { Cell } from '../../protocol/snapshot';

import { partsOf } from '../cells';

import type { Box, Scene } from '../scene';
import { chaptersOf, type Place } from './chapters';
import { type Extent, type Unit, unitsOf } from './extents';
import { type Forms, formsOf } from './forms';
import { nodeLinksOf, type NodeType, nodeTypesOf } from './links';
import { forestsOf, type Moment, type Structure, structuresOf, type Subject } from './structures';
import { type Way, waysOf } from './ways';

export interface Sample {
  step: number;
  scene: Scene;
}

export interface Planned extends Forms {
  blocks: Block[];
}

interface Draft {
  block: Block;
  /** How often each cell was a way to it, by id. */
  votes: Map<string, { anchor: Way['anchor']; count: number }>;
  firstContents: string;
}

const mostReserved = 8;

export class Plan {
  private readonly moments: Moment[];
  private readonly types: Map<string, NodeType>;
  private readonly structures: Map<string, Structure>;
  /** The largest that each unit gets. */
  private readonly extents = new Map<string, Extent>();
  private readonly drafts = new Map<Subject, Draft>();

  /** The samples are in the order of their steps, and need not hold every step. */
  constructor(samples: Sample[]) {
    this.moments = samples.map((sample) => ({ ...sample, links: nodeLinksOf(sample.scene) }));
    this.types = nodeTypesOf(
      samples.map(({ scene }) => scene),
      this.moments.map(({ links }) => links),
    );
    this.structures = structuresOf(this.moments, this.types);
    samples.forEach(({ step, scene }, index) => {
      const from = (samples[index - 1]?.step ?? -1) + 1;
      this.survey(scene, from, (samples[index + 1]?.step ?? step + 1) - 1);
    });
    for (const [subject, { block, votes }] of this.drafts) {
      block.anchor = [...votes.values()].sort((a, b) => b.count - a.count)[0]?.anchor;
      block.reserved = this.largestPlaces(subject).map((places) => this.membersAt(places));
    }
  }

  /** What the samples missed joins its structure, or else comes last and takes the room that is left. */
  at({ step, scene }: Sample): Planned {
    const now = { step, scene, links: nodeLinksOf(scene) };
    const moments = [...this.moments.filter((other) => other.step !== step), now].sort(
      (a, b) => a.step - b.step,
    );
    const types = new Map([...nodeTypesOf([scene], [now.links]), ...this.types]);
    const structures = structuresOf(moments, types);
    const { forms, units } = measured(scene, types);
    const placed = new Set<Subject>();
    const take = (subject: Subject): Member[] => {
      if (placed.has(subject)) return [];
      placed.add(subject);
      return this.membersAt(placesAt(subject, moments, step), units);
    };
    const blocks = [...this.drafts].map(([subject, { block }]): Block => {
      if (step < block.from || step > block.until) return block;
      if (typeof subject === 'string') {
        return structures.has(subject) ? block : { ...block, members: take(subject) };
      }
      const [node = ''] = subject.nodes;
      return { ...block, members: take(structures.get(node) ?? subject) };
    });
    const ways = waysOf(scene, forms, units, structures);
    for (const box of scene.boxes.filter(({ id }) => units.has(id))) {
      const subject = structures.get(box.id) ?? box.id;
      const members = take(subject);
      if (members.length === 0) continue;
      const anchor = ways.find((way) => way.subject === subject)?.anchor;
      const shape = shapeOf(subject, box);
      blocks.push({ shape, from: step, until: step, anchor, reserved: [members], members, standing: 'late' });
    }
    return { ...forms, blocks };
  }

  private survey(scene: Scene, from: number, until: number): void {
    const { forms, units } = measured(scene, this.types);
    for (const box of scene.boxes) {
      const unit = units.get(box.id);
      if (!unit) continue;
      this.extents.set(box.id, largerOf(this.extents.get(box.id) ?? unit, unit));
      const subject = this.structures.get(box.id) ?? box.id;
      const contents = box.kind === 'object' ? contentsOf(box.cell) : '';
      const { block, firstContents } = remember(this.drafts, subject, (): Draft => ({
        block: { shape: shapeOf(subject, box), from, until, reserved: [], members: [], standing: 'still' },
        votes: new Map(),
        firstContents: contents,
      }));
      block.until = until;
      if (typeof subject !== 'string' || contents !== firstContents) block.standing = 'changing';
    }
    for (const { subject, cell, anchor, weight } of waysOf(scene, forms, units, this.structures)) {
      const votes = this.drafts.get(subject)?.votes;
      votes?.set(cell, { anchor, count: (votes.get(cell)?.count ?? 0) + weight });
    }
  }

  private largestPlaces(subject: Subject): Place[][] {
    if (typeof subject === 'string') return [[{ id: subject }]];
    const chapters = chaptersOf(forestsOf(subject, this.moments), subject.type);
    return chapters
      .map(({ places }) => places)
      .sort((a, b) => b.length - a.length)
      .slice(0, mostReserved);
  }

  private membersAt(places: Place[], unforeseen?: Map<string, Extent>): Member[] {
    return places.map((place) => {
      const {
        width = 0,
        height = 0,
        rowsLeft,
      } = this.extents.get(place.id) ?? unforeseen?.get(place.id) ?? {};
      return { ...place, width: Math.ceil(width), height, rowsLeft };
    });
  }
}

function shapeOf(subject: Subject, { kind }: Box): Block['shape'] {
  if (typeof subject !== 'string') return subject.type.shape;
  return kind === 'variables' ? 'variables' : 'object';
}

function placesAt(subject: Subject, moments: Moment[], step: number): Place[] {
  if (typeof subject === 'string') return [{ id: subject }];
  const chapters = chaptersOf(forestsOf(subject, moments), subject.type);
  return chapters.filter(({ firstStep }) => firstStep <= step).at(-1)?.places ?? [];
}

function measured(
  scene: Scene,
  types: ReadonlyMap<string, NodeType>,
): { forms: Forms; units: Map<string, Unit> } {
  const forms = formsOf(scene, types);
  return { forms, units: unitsOf(scene, forms) };
}

/** A grid's rows stand where its spine at its widest leaves them room. */
function largerOf(a: Extent, b: Extent): Extent {
  const rowsLeft = Math.max(a.rowsLeft ?? 0, b.rowsLeft ?? 0) || undefined;
  const widthOf = ({ width, rowsLeft: own }: Extent): number =>
    own && rowsLeft ? width - own + rowsLeft : width;
  return { width: Math.max(widthOf(a), widthOf(b)), height: Math.max(a.height, b.height), rowsLeft };
}

/** Enough to tell whether a cell has changed. */
function contentsOf(cell: Cell): string {
  const parts = partsOf(cell);
  return parts.length > 0 ? parts.map(contentsOf).join() : JSON.stringify(cell.content);
}
