/** Claims about who changes a field or a variable, anywhere in the module. */
import type { Lines } from './memory';

export type ChangesClaim =
  | {
      kind: 'changes';
      subject: string;
      count: number;
      /** How many of those only may change it. */
      uncertain: number;
      /** The changes in the first few files. */
      files: readonly { readonly at: Lines }[];
      handovers: number;
      literals: number;
      isComplete: boolean;
    }
  | { kind: 'changeCount'; count: number }
  /** The search is under way. */
  | { kind: 'seeksChanges'; subject: string };
