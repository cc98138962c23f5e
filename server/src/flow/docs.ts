import { docCommentAbove } from '../syntax/doc-comment';
import type { Func } from '../types/entity';
import type { FactCache, Query } from './cache';

/** An edit to a comment replaces no function and no package, so whatever reads one must do so through this. */
export function docOf(cache: FactCache, func: Func): string {
  return cache.get(docQuery, func);
}

const docQuery: Query<Func, string> = {
  volatile: true,
  compute: (_cache, { home, ident }) =>
    home && ident ? docCommentAbove(home.declaration.file, ident.start) : '',
};
