/**
 * What the memory panel asks of the server. Each request says all that its answer depends on, so a
 * restarted server gives the same answer. Lines count from 1 and steps from 0.
 */
import * as v from 'valibot';
import { idSchema, pictureSchema, positionSchema } from './picture';
import { UNKNOWN_INPUTS } from './starts';

export const memoryMethods = {
  view: 'pointee/memory/view',
  export: 'pointee/memory/export',
  overview: 'pointee/memory/overview',
  starts: 'pointee/memory/starts',
  demonstrate: 'pointee/memory/demonstrate',
  release: 'pointee/memory/release',
} as const;

/** A view has no more of the output than this. */
export const mostOutputCharacters = 20_000;

const countSchema = v.pipe(v.number(), v.integer(), v.minValue(0));
const lineSchema = v.pipe(v.number(), v.integer(), v.minValue(1));

/** With no character, it stands at the start of the line's code. */
export const cursorSchema = v.object({
  path: v.string(),
  line: lineSchema,
  character: v.optional(countSchema),
});

/** The function to trace: the one of that name, which survives edits, or else the one at that place. */
export const subjectSchema = v.object({ ...cursorSchema.entries, name: v.optional(v.string()) });

/** The warning of that rule that is nearest to the place, in the function of that name if there is one. */
export const warningSchema = v.object({ ...subjectSchema.entries, rule: v.string() });

/** What the server finds a flipped assumption's code by, after an edit. */
const bookmarkSchema = v.object({
  id: v.string(),
  path: v.string(),
  line: lineSchema,
  /** That of the function. */
  name: v.string(),
  code: v.string(),
  around: v.array(v.string()),
  /** Which it is, from 0, of the `twins` places in the function that have the same code. */
  rank: countSchema,
  twins: countSchema,
  turn: countSchema,
});

const choicesSchema = v.object({
  /** Ids of assumptions. An answer has them as they are after any edits. */
  flipped: v.array(v.string()),
  bookmarks: v.optional(v.array(bookmarkSchema)),
  /** How long the function is, which tells one that was renamed from another in its place. */
  lines: v.optional(countSchema),
  /** Pairs of a parameter's name and what the user typed for it. */
  values: v.array(v.tuple([v.string(), v.string()])),
  /** The start that the user picked, or that the other choices were made under. */
  from: v.optional(v.string()),
});

/** What the panel is looking at. */
export const standpointSchema = v.object({
  subject: subjectSchema,
  step: countSchema,
  unfolded: v.array(idSchema),
  /** By `choicesKey`, so that a function keeps the user's choices while they look at another. */
  choices: v.record(v.string(), choicesSchema),
  /** A step says so when this one comes true, even in another function. */
  warning: v.optional(warningSchema),
  /** The function whose overview is shown in place of the step. */
  overview: v.optional(subjectSchema),
  /** The start that the server picked for the subject. Any choice of the user's comes first. */
  start: v.optional(v.string()),
});

export const moveSchema = v.variant('to', [
  v.object({ to: v.picklist(['same', 'next', 'previous', 'over', 'back-over', 'out', 'last']) }),
  v.object({ to: v.literal('step'), index: countSchema }),
  v.object({ to: v.literal('change'), cell: idSchema }),
  /** It leaves the subject for the function at the cursor if the path never goes there. */
  v.object({ to: v.literal('cursor'), cursor: cursorSchema }),
]);

export const viewRequestSchema = v.object({
  standpoint: standpointSchema,
  move: moveSchema,
  /** A move to the cursor may look for the start that shows its line best. Otherwise the inputs are unknown. */
  picksStart: v.optional(v.boolean()),
});

export const startsRequestSchema = v.object({ subject: subjectSchema });

export const exportRequestSchema = v.object({
  standpoint: standpointSchema,
  format: v.picklist(['mermaid', 'markdown', 'html']),
});

const sentenceSchema = v.array(v.union([v.string(), v.object({ code: v.string() })]));

const remarkSchema = v.object({
  kind: v.picklist(['warning', 'panic', 'end', 'notice', 'doubt']),
  text: sentenceSchema,
});

const assumptionSchema = v.object({
  ...positionSchema.entries,
  id: v.string(),
  step: countSchema,
  text: sentenceSchema,
  flipped: v.boolean(),
});

const doubtSchema = v.object({ ...positionSchema.entries, step: countSchema, text: sentenceSchema });

const paramSchema = v.object({
  name: v.string(),
  type: v.string(),
  value: v.string(),
  mayAlias: v.array(v.string()),
  /** The value that was invented for it. */
  example: v.optional(v.string()),
  problem: v.optional(v.string()),
});

/** One step of a trace, with all that the panel shows of it. */
export const viewSchema = v.object({
  standpoint: standpointSchema,
  name: v.string(),
  /** Where the inputs come from. Nothing calls `main` or a test, so they have none. */
  start: v.optional(v.string()),
  stepCount: countSchema,
  position: v.object({ ...positionSchema.entries, endLine: v.number() }),
  depth: countSchema,
  sentence: sentenceSchema,
  remarks: v.array(remarkSchema),
  /** The remarks lack any warnings until the file has been checked. */
  awaitsWarnings: v.boolean(),
  picture: pictureSchema,
  text: v.array(v.object({ title: v.string(), lines: v.array(v.string()) })),
  /** Those nearest to the step, if there are very many. */
  assumptions: v.array(assumptionSchema),
  assumptionCount: countSchema,
  /** Why the path may not be what Go does, beside its assumptions. Those nearest to the step, if there are very many. */
  doubts: v.array(doubtSchema),
  doubtCount: countSchema,
  /** Some doubts are slow to find. The next answer about this trace has them. */
  awaitsDoubts: v.boolean(),
  /** The doubts and assumptions so far in a few sentences, to go with the output and with an image. */
  caveats: v.array(sentenceSchema),
  params: v.array(paramSchema),
  /** The end of what has been printed so far. */
  output: v.string(),
  /** The path prints something, at this step or another. */
  prints: v.boolean(),
});

export type Cursor = v.InferOutput<typeof cursorSchema>;
export type Subject = v.InferOutput<typeof subjectSchema>;
export type Warning = v.InferOutput<typeof warningSchema>;
export type Bookmark = v.InferOutput<typeof bookmarkSchema>;
export type Choices = v.InferOutput<typeof choicesSchema>;
export type Standpoint = v.InferOutput<typeof standpointSchema>;
export type Move = v.InferOutput<typeof moveSchema>;
export type ViewRequest = v.InferOutput<typeof viewRequestSchema>;
export type StartsRequest = v.InferOutput<typeof startsRequestSchema>;
export type ExportRequest = v.InferOutput<typeof exportRequestSchema>;
export type Remark = v.InferOutput<typeof remarkSchema>;
export type View = v.InferOutput<typeof viewSchema>;

/** A problem is a sentence for the user, such as that the function has a syntax error. */
export type Answer<Result> = { result: Result } | { problem: string };

export function choicesKey({ path, name }: Subject): string {
  return `${path}#${name ?? ''}`;
}

export function choicesAt({ choices, subject }: Standpoint): Choices {
  return choices[choicesKey(subject)] ?? { flipped: [], values: [] };
}

export function hasChoices(standpoint: Standpoint): boolean {
  const { flipped, values, from } = choicesAt(standpoint);
  return flipped.length + values.length > 0 || from !== undefined;
}

export function startAt(standpoint: Standpoint): string {
  return (hasChoices(standpoint) ? choicesAt(standpoint).from : standpoint.start) ?? UNKNOWN_INPUTS;
}
