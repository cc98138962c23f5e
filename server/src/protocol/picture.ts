/** What the panel needs to draw one snapshot. The webview checks what it receives against this. */
import * as v from 'valibot';

/** How many arrows can pass side by side above a strip of elements. */
export const mostLanes = 3;

/** In pixels, between a box and one that is attached to it. */
export const attachmentGaps = { below: 14, beside: 30 };

/** Ids become Mermaid node names and class names, so they hold nothing else. */
export const idSchema = v.pipe(v.string(), v.regex(/^\w+$/));

export const positionSchema = v.object({ path: v.string(), line: v.number(), character: v.number() });

/** The box hangs under the box `to`, or stands `beside` one of its cells. Together they are one unit. */
const attachmentSchema = v.object({ to: idSchema, beside: v.optional(idSchema) });

const boxSchema = v.object({
  id: idSchema,
  attachment: v.optional(attachmentSchema),
  /** One node of a Mermaid flowchart, whose label is a table with the class `cell-ID` on each cell. */
  mermaid: v.string(),
});

const cellSchema = v.object({
  id: idSchema,
  box: idSchema,
  parent: v.optional(idSchema),
  /** As the user's code would reach it: `shop.stock[0]`. */
  name: v.string(),
  /** Its type, its value and where it lives, in words. */
  description: v.string(),
  source: v.optional(positionSchema),
});

const arrowSchema = v.object({
  /** A `copy` runs from where a value was to where this step put it. A `former` ends where a reference led until this step. */
  kind: v.picklist(['pointer', 'slice', 'reference', 'copy', 'former']),
  from: idSchema,
  to: idSchema,
  /** The cells that can be written through it. */
  reaches: v.array(idSchema),
  /** This step set it. */
  changed: v.boolean(),
  /** It leads to a tree's parent or sentinel, and would hide the tree if it were drawn like the others. */
  isMinor: v.optional(v.boolean()),
});

/** A unit, by the id of its first box, and about the largest size in pixels that it will have. */
const memberSchema = v.object({
  id: idSchema,
  width: v.number(),
  height: v.number(),
  /** How far across it the rows of a grid begin. */
  rowsLeft: v.optional(v.number()),
  /** The node above it in a tree, or before it in a list's row. */
  parent: v.optional(idSchema),
  side: v.optional(v.picklist(['left', 'right'])),
});

/** What is placed as a whole: a goroutine's frames, an object, or the nodes of a list or a tree. */
const blockSchema = v.object({
  shape: v.picklist(['variables', 'object', 'list', 'tree']),
  /** The first and last steps that may show it. */
  from: v.number(),
  until: v.number(),
  /** The unit that mostly refers to it, how far down that unit the arrow starts, and how far down the block it ends. */
  anchor: v.optional(v.object({ unit: idSchema, y: v.number(), tipY: v.number() })),
  /** The arrangements to keep room for, the one with most members first. */
  reserved: v.array(v.array(memberSchema)),
  /** Its arrangement at this step, with the nodes that are yet to come. */
  members: v.array(memberSchema),
  /** Where room is short, what changes goes before what is still. What is `late` was not foreseen, and displaces nothing. */
  standing: v.picklist(['changing', 'still', 'late']),
});

export const pictureSchema = v.object({
  boxes: v.array(boxSchema),
  /** In reading order. */
  cells: v.array(cellSchema),
  arrows: v.array(arrowSchema),
  /** Those of other steps too. */
  blocks: v.array(blockSchema),
});

export type Picture = v.InferOutput<typeof pictureSchema>;
export type PictureBox = v.InferOutput<typeof boxSchema>;
export type PictureCell = v.InferOutput<typeof cellSchema>;
export type Attachment = v.InferOutput<typeof attachmentSchema>;
export type Member = v.InferOutput<typeof memberSchema>;
export type Block = v.InferOutput<typeof blockSchema>;
export type Arrow = v.InferOutput<typeof arrowSchema>;
