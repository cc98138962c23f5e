import type { FactCache } from '../flow/cache';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { Home } from '../types/entity';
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

/** Undefined where there is nothing to say. */
export type Remark = string | undefined;

/** The declaration that is being explained. */
export interface Context {
  readonly cache: FactCache;
  readonly home: Home;
  /** The line of the cursor, from 1. */
  readonly line: number;
  readonly links: Links | undefined;
}

/** The targets of links, for a client that can follow them. */
export interface Links {
  line(file: SourceFile, line: number): string;
  memory(file: SourceFile, line: number): string;
  lesson(name: string): string;
  fix(file: SourceFile, span: Span): string;
}
