import { siteOf } from '../edit/site';
import type { FactCache } from '../flow/cache';
import type { Span } from '../syntax/ast';
import { unreadIn } from '../syntax/gaps';
import { contains, declarationAt, pathTo } from '../syntax/walk';
import type { PackageFile } from '../workspace/package';
import { giveCapacity } from './capacity';
import { generateClone } from './generate-clone';
import { independentCopy } from './independent-copy';
import { nilGuard } from './nil-guard';
import { switchParameter } from './parameter';
import { rangeOverIndex } from './range';
import { switchReceiver } from './receiver';
import type { Cursor, Refactoring } from './refactoring';
import { switchResult } from './result';
import { useStringBuilder } from './string-builder';

const providers: readonly ((cursor: Cursor) => Refactoring[])[] = [
  switchReceiver,
  switchParameter,
  switchResult,
  rangeOverIndex,
  generateClone,
  independentCopy,
  nilGuard,
  giveCapacity,
  useStringBuilder,
];

/** What is on offer for a cursor or a selection. Code that is not the user's, or is half typed, gets nothing. */
export function refactoringsAt(cache: FactCache, { pkg, file }: PackageFile, span: Span): Refactoring[] {
  const declaration = pkg.origin === 'workspace' ? declarationAt(file, span.start) : undefined;
  if (!declaration || unreadIn(declaration).length > 0) return [];
  const node = pathTo(declaration, span.start).findLast((candidate) => contains(candidate, span));
  if (!node) return [];
  const cursor = { cache, site: siteOf({ pkg, declaration }), node };
  return providers.flatMap((provider) => provider(cursor));
}
