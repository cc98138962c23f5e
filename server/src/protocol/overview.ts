/** The overview of a function: one flowchart, which Mermaid lays out and draws. */
import * as v from 'valibot';
import { cursorSchema, subjectSchema } from './memory';
import { idSchema, positionSchema } from './picture';

/** The function at the cursor, or the subject if the cursor is in none. */
export const overviewRequestSchema = v.object({ subject: subjectSchema, cursor: v.optional(cursorSchema) });

const chartSchema = v.object({
  name: v.string(),
  mermaid: v.string(),
  /** The flowchart's nodes, in the order of the source. */
  boxes: v.array(v.object({ id: idSchema, description: v.string(), source: positionSchema })),
  /** The key, and what was left out. The flowchart says these too. */
  remarks: v.array(v.string()),
  /** The one of them that says what there was no room for. */
  omission: v.optional(v.string()),
});

export const overviewSchema = v.object({
  ...chartSchema.entries,
  subject: subjectSchema,
  /** It lacks any warnings until the file has been checked. */
  awaitsWarnings: v.boolean(),
});

export type OverviewRequest = v.InferOutput<typeof overviewRequestSchema>;
export type Chart = v.InferOutput<typeof chartSchema>;
export type Overview = v.InferOutput<typeof overviewSchema>;
