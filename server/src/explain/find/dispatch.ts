/** What the methods behind a call through an interface do. */
import { copyWritesOf } from '../../flow/copy-writes';
import type { Dispatch } from '../../flow/dispatch';
import type { Facts } from '../../flow/interpret/analyse';
import { summarize } from '../../flow/summary/summarize';
import type { Func } from '../../types/entity';
import type { Context } from '../../wording/context';
import { type Claim, must } from '../claims/claim';
import { factsOfFunc } from './callee';
import { calleeWritesClaims } from './effects';
import type { Passing } from './passing';
import { linesOfEach } from './source';

/** Each costs an analysis, and a hover has room for few. */
const MAX_ANALYSED = 6;

/** `wiper.Pick`, with its package where that is another. */
export function methodName({ home }: Context, method: Func): string {
  const pkg = method.home?.pkg;
  const qualifier = pkg && pkg.importPath !== home.pkg.importPath ? `${pkg.name}.` : '';
  return `${qualifier}${method.home?.declaration.receiverName}.${method.name}`;
}

/** What each method does to the argument. A claim is certain only if the method is. */
export function dispatchedClaims(passing: Passing, { methods, isCertain }: Dispatch): Claim[] {
  const claims = methods.slice(0, passing.isPacked ? 0 : MAX_ANALYSED).flatMap((method) => {
    const inside = factsOfFunc(passing, method);
    if (!inside) return [];
    const own = { ...passing, callee: methodName(passing, method), inside, summary: summarize(inside) };
    return [...calleeWritesClaims(own), ...(own.input === 0 ? boxedCopyClaims(own, inside) : [])];
  });
  return claims.map((each) => (isCertain ? each : { ...each, certainty: 'may' }));
}

function boxedCopyClaims({ callee, text }: Passing, inside: Facts): Claim[] {
  const lost = copyWritesOf(inside).filter(({ lost, local }) => lost && local.role === 'receiver');
  const at = linesOfEach(
    inside.fn,
    lost.map(({ write }) => write),
  );
  return lost.length > 0 ? [must({ kind: 'writesBoxedCopy', callee, receiver: text, at })] : [];
}
