import type { FactCache } from '../flow/cache';
import type { Surveyor } from '../flow/survey';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { Home } from '../types/entity';

/** Undefined where there is nothing to say. */
export type Remark = string | undefined;

/** The declaration that is being explained. */
export interface Context {
  readonly cache: FactCache;
  readonly home: Home;
  /** The line of the cursor, from 1. */
  readonly line: number;
  readonly links: Links | undefined;
  /** For what needs the whole module. Only a hover has one. */
  readonly surveyor?: Surveyor;
}

/** The targets of links, for a client that can follow them. */
export interface Links {
  line(file: SourceFile, line: number): string;
  memory(file: SourceFile, line: number): string;
  lesson(name: string): string;
  rule(id: string): string;
  fix(file: SourceFile, span: Span): string;
  changes?(file: SourceFile, name: Span): string;
}
