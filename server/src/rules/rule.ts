import type { Fix } from '../edit/fix';
import type { FactCache } from '../flow/cache';
import type { Facts } from '../flow/interpret/analyse';
import type { Span } from '../syntax/ast';
import type { Home } from '../types/entity';
import type { Related, Severity } from './finding';

export type Category = 'lost writes' | 'aliasing' | 'nil' | 'addresses' | 'advice';

export interface Rule {
  /** Users write it in settings and comments, so it never changes. */
  readonly id: string;
  readonly category: Category;
  readonly severity: Severity;
  /** A hint rule with a form that is a warning, so that it runs when hints are off too. */
  readonly alsoWarns?: true;
  readonly summary: string;
  /** Rules that say less about the same mistake, and stay silent on a line where this one speaks. */
  readonly supersedes?: readonly string[];
  /** The `source` of each diagnostic with which gopls reports the same mistake. */
  readonly goplsSources?: readonly string[];
  check(subject: Subject): Report[];
}

/** One function, func literal or global's initialiser. */
export interface Subject {
  readonly cache: FactCache;
  readonly facts: Facts;
  readonly home: Home;
  readonly largeCopyBytes: number;
}

export interface Report {
  readonly node: Span;
  readonly message: string;
  readonly related?: readonly Related[];
  /** Where it is not the rule's own. */
  readonly severity?: Severity;
  fixes?(): Fix[];
}
