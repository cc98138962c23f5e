/** What the panel needs to draw one snapshot. The webview checks what it receives against this. */
import * as v from 'valibot';

/** How many arrows can pass side by side above a strip of elements. */
export const mostLanes = 3;

/** Ids become Mermaid node names and class names, so they hold nothing else. */
export const idSchema = v.pipe(v.string(), v.regex(/^\w+$/));

export const positionSchema = v.object({ path: v.string(), line: v.number(), character: v.number() });

const boxSchema = v.object({
  id: idSchema,
  kind: v.picklist(['variables', 'object']),
  /** The box is the first of a goroutine's frames, or the globals. */
  startsGroup: v.boolean(),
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
  /** A `copy` runs from where a value was to where this step put it. */
  kind: v.picklist(['pointer', 'slice', 'reference', 'copy']),
  from: idSchema,
  to: idSchema,
  /** The cells that can be written through it. */
  reaches: v.array(idSchema),
  /** This step set it. */
  changed: v.boolean(),
});

export const pictureSchema = v.object({
  boxes: v.array(boxSchema),
  /** In reading order. */
  cells: v.array(cellSchema),
  arrows: v.array(arrowSchema),
});

export type Picture = v.InferOutput<typeof pictureSchema>;
export type PictureBox = v.InferOutput<typeof boxSchema>;
export type PictureCell = v.InferOutput<typeof cellSchema>;
export type Arrow = v.InferOutput<typeof arrowSchema>;
