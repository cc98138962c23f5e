/** `slices.Delete(s, i, j)` as a statement of its own. Assigning the result to `_` says that it is not wanted. */
import { buildFix } from '../../edit/build';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { isAssignable } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { siteOf } from '../../edit/site';
import { resizeOf } from '../../flow/resizing';
import { isUsed } from '../../ir/temporaries';
import type { CallExpr } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import { calleeCode, code } from '../../wording/code';
import type { Report, Subject } from '../rule';

export function droppedResults({ facts, home }: Subject): Report[] {
  const { fn } = facts;
  return facts.byKind.call.flatMap(({ call }) => {
    const resize = resizeOf(fn, call);
    if (!resize || call.results.some((result) => isUsed(fn, result))) return [];
    if (siteOf(home).parentOf(call.node)?.kind !== 'ExprStmt') return [];
    const kept = resize.how === 'capacity' ? 'capacity' : 'length';
    return {
      node: call.node,
      message: `${code(home, resize.slice.node)} keeps its old ${kept}, as the new slice that ${calleeCode(home, call)} returns is dropped`,
      fixes: () => [assignResultFix(home, call.node)],
    };
  });
}

function assignResultFix(home: Home, call: CallExpr): Fix {
  const site = siteOf(home);
  const slice = call.args[0] ?? call;
  return buildFix(`Assign the result to ${site.quote(slice)}`, (change) => {
    if (!isAssignable(site, slice) || hasEffects(site, slice)) {
      refuse(`${site.quote(slice)} cannot be assigned to`);
    }
    change.insert(site, call.start, `${site.text(slice)} = `);
  });
}
