/** What the extension and the panel's webview say to each other. Each side checks what it receives. */
import * as v from 'valibot';
import { moveSchema, standpointSchema, viewSchema } from '../../../server/src/protocol/memory';
import { overviewSchema } from '../../../server/src/protocol/overview';
import { idSchema, positionSchema } from '../../../server/src/protocol/picture';

const imageFormatSchema = v.picklist(['svg', 'png']);

export const toWebviewSchema = v.variant('type', [
  v.object({ type: v.literal('view'), view: viewSchema }),
  v.object({ type: v.literal('overview'), overview: overviewSchema, standpoint: standpointSchema }),
  /** There is no new picture, and this is why. */
  v.object({ type: v.literal('problem'), text: v.string() }),
  v.object({ type: v.literal('capture'), format: imageFormatSchema }),
]);

export const toExtensionSchema = v.variant('type', [
  v.object({ type: v.literal('ready') }),
  v.object({ type: v.literal('move'), move: moveSchema }),
  v.object({ type: v.literal('flip'), assumption: v.string() }),
  v.object({ type: v.literal('set'), param: v.string(), value: v.string() }),
  v.object({ type: v.literal('pick-start') }),
  v.object({ type: v.literal('overview'), isShown: v.boolean() }),
  v.object({ type: v.literal('unfold'), cell: idSchema }),
  v.object({ type: v.literal('fold') }),
  v.object({ type: v.literal('reveal'), position: positionSchema }),
  v.object({ type: v.literal('export') }),
  /** The answer to `capture`: an SVG's text, or a PNG in base64. */
  v.object({ type: v.literal('captured'), format: imageFormatSchema, data: v.string() }),
  v.object({ type: v.literal('failed'), text: v.string() }),
]);

/** What VS Code keeps of the panel over a reload. State of another version is dropped. */
export const savedStateSchema = v.object({ version: v.literal(1), standpoint: standpointSchema });

export type ImageFormat = v.InferOutput<typeof imageFormatSchema>;
export type ToWebview = v.InferOutput<typeof toWebviewSchema>;
export type ToExtension = v.InferOutput<typeof toExtensionSchema>;
export type SavedState = v.InferOutput<typeof savedStateSchema>;
