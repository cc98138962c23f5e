import type { Remark } from '../wording/context';
import type { Picture } from './picture';
import type { Topic } from './topics';

/** What a hover says. Its texts are Markdown, in which the user's code stands only inside code spans. */
export interface Explanation {
  /** A sentence without its full stop, which makes sense alone. */
  readonly headline: string;
  /** It tells no more than the type does, so a better one may replace it. */
  readonly isBare?: boolean;
  /** The line that made it so. */
  readonly cause?: string;
  /** Short facts for the first line: kind, size, storage. */
  readonly traits: readonly Remark[];
  /** The most telling first, since only so many fit. */
  readonly sentences: readonly Remark[];

  readonly picture?: Picture;
  readonly topic: Topic;
}

export type Lead = Pick<Explanation, 'headline' | 'isBare' | 'cause'>;
