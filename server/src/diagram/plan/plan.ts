/** Plans a picture from the scenes of other steps, so that room is kept for what is to come. */
import type { Block, Member } from '../../protocol/picture';
import { bracketsOf } from '../brackets';
import { namesOf } from '../names';
import type { Box, Scene } from '../scene';
import { chaptersOf, type Place } from './chapters';
import { type Extent, type Unit, unitsOf } from './extents';
import { type Forms, formsOf } from './forms';
import { nodeLinksOf, type NodeType, nodeTypesOf } from './links';
import { forestsOf, type Moment, type Structure, structuresOf } from './structures';

export interface Sample {
  step: number;
  scene: Scene;
}

export interface Planned extends Forms {
  blocks: Block[];
}

type Anchor = NonNullable<Block['anchor']>;

/** A lone unit, by its id, or a structure. */
type Subject = string | Structure;

interface Draft {
  block: Block;
  /** How often each cell was the nearest way to it, by id. */
  votes: Map<string, { anchor: Anchor; count: number }>;
}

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
      block.reserved = this.membersAt(this.largestPlaces(subject));
    }
  }

  /** What the samples missed comes last, and takes the room that is left. */
  at({ step, scene }: Sample): Planned {
    const forms = formsOf(scene, this.types);
    const units = unitsOf(scene, forms, bracketsOf(scene, namesOf(scene)));
    const moments = [
      ...this.moments.filter((other) => other.step !== step),
      { step, scene, links: nodeLinksOf(scene) },
    ];
    moments.sort((a, b) => a.step - b.step);
    const blocks = [...this.drafts].map(([subject, { block }]): Block => {
      const isNow = block.from <= step && step <= block.until;
      return { ...block, members: isNow ? this.membersAt(placesAt(subject, moments, step)) : [] };
    });
    const planned = new Set(blocks.flatMap(({ members }) => members.map(({ id }) => id)));
    const anchors = anchorsOf(scene, forms, units);
    for (const box of scene.boxes) {
      const unit = units.get(box.id);
      if (!unit || planned.has(box.id)) continue;
      const members = [{ id: box.id, width: Math.ceil(unit.width), height: unit.height }];
      const anchor = anchors.get(box.id)?.anchor;
      blocks.push({
        shape: shapeOf(box),
        from: step,
        until: step,
        anchor,
        reserved: members,
        members,
        isLate: true,
      });
    }
    return { ...forms, blocks };
  }

  private survey(scene: Scene, from: number, until: number): void {
    const forms = formsOf(scene, this.types);
    const units = unitsOf(scene, forms, bracketsOf(scene, namesOf(scene)));
    const anchors = anchorsOf(scene, forms, units);
    for (const box of scene.boxes) {
      const unit = units.get(box.id);
      if (!unit) continue;
      const { width, height } = this.extents.get(box.id) ?? unit;
      this.extents.set(box.id, {
        width: Math.ceil(Math.max(width, unit.width)),
        height: Math.max(height, unit.height),
      });
      const structure = this.structures.get(box.id);
      const shape = structure?.type.shape ?? shapeOf(box);
      const draft: Draft = this.drafts.get(structure ?? box.id) ?? {
        block: { shape, from, until, reserved: [], members: [] },
        votes: new Map(),
      };
      this.drafts.set(structure ?? box.id, draft);
      draft.block.until = until;
      const way = anchors.get(box.id);
      if (!way || structure?.nodes.has(way.anchor.unit)) continue;
      draft.votes.set(way.cell, { anchor: way.anchor, count: (draft.votes.get(way.cell)?.count ?? 0) + 1 });
    }
  }

  private largestPlaces(subject: Subject): Place[] {
    if (typeof subject === 'string') return [{ id: subject }];
    const chapters = chaptersOf(forestsOf(subject, this.moments), subject.type);
    return chapters.reduce<Place[]>((most, { places }) => (places.length > most.length ? places : most), []);
  }

  private membersAt(places: Place[]): Member[] {
    return places.map((place) => ({ ...place, width: 0, height: 0, ...this.extents.get(place.id) }));
  }
}

function shapeOf({ kind }: Box): Block['shape'] {
  return kind === 'variables' ? 'variables' : 'object';
}

function placesAt(subject: Subject, moments: Moment[], step: number): Place[] {
  if (typeof subject === 'string') return [{ id: subject }];
  const chapters = chaptersOf(forestsOf(subject, moments), subject.type);
  return chapters.filter(({ firstStep }) => firstStep <= step).at(-1)?.places ?? [];
}

/** For each unit, the cell that refers to it on the shortest way from a variable. */
function anchorsOf(
  scene: Scene,
  { attachments }: Forms,
  units: Map<string, Unit>,
): Map<string, { cell: string; anchor: Anchor }> {
  const unitOf = ({ id }: Box): string => attachments.get(id)?.to ?? id;
  const anchors = new Map<string, { cell: string; anchor: Anchor }>();
  const reached = new Set(scene.boxes.filter(({ kind }) => kind === 'variables').map(unitOf));
  for (const unit of reached) {
    for (const { from, to } of scene.links) {
      if (unitOf(from.box) !== unit || reached.has(unitOf(to.box))) continue;
      reached.add(unitOf(to.box));
      const tops = units.get(unit)?.tops;
      const y = tops?.get(from.cell.id) ?? tops?.get(from.parent?.cell.id ?? '') ?? 0;
      anchors.set(unitOf(to.box), { cell: from.cell.id, anchor: { unit, y } });
    }
  }
  return anchors;
}
