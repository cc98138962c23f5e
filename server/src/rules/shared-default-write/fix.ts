import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { cloneCall } from '../../edit/clone';
import type { Fix } from '../../edit/fix';
import { pointToCopy } from '../../edit/new-copy';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
import { anchorForPreparing } from '../../edit/statements';
import { accessOf } from '../../flow/provenance/access';
import type { Expr } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { expressionOf } from '../shared/fixing';
import { cautionIfNeverRead, copyBeforeWrite, copyMethodOf, pointerToCopy } from '../shared/own-copy';
import type { DefaultWrite } from './detect';

export function copyDefaultFix(home: Home, found: DefaultWrite): Fix {
  const site = siteOf(home);
  return buildFix(`Copy \`${found.variable.name}\` before changing it`, (change) => {
    const named = copyableSourceOf(site, found);
    if (!named) return copyBeforeWrite(change, site, { origin: found.origin, ownSteps: ownStepsOf(found) });
    copyWhereNamed(change, site, named);
    cautionIfNeverRead(change, site, found.origin);
  });
}

/** Where another function put the default in a field, the way to that field is this function's own. */
function ownStepsOf({ origin, source, variable }: DefaultWrite): number {
  if (origin.root.kind !== 'input') return 0;
  const isCopied =
    kindOf(variable.type) === 'struct' && source.root.kind === 'global' && !source.root.isAddress;
  const steps = origin.steps.length - source.steps.length + (isCopied ? 1 : 0);
  return steps > 0 ? steps : refuse('it is the caller that must pass a copy');
}

/** Where the function names the very reference that it writes through. A copy made there serves every alias. */
function copyableSourceOf(site: Site, { origin, source }: DefaultWrite): Expr | undefined {
  const [read] = origin.reads;
  if (origin !== source || !read || read.steps.length > 0 || accessOf(read.value).steps.length > 0) {
    return undefined;
  }
  const expr = expressionOf(read.value.node);
  if (!expr || !['pointer', 'map', 'slice'].includes(kindOf(read.value.type))) return undefined;
  // An assertion with `ok` cannot be wrapped.
  const { parent } = site.contextOf(expr);
  const hasOk =
    expr.kind === 'TypeAssertExpr' &&
    parent?.kind === 'AssignStmt' &&
    parent.left.length > parent.right.length;
  return hasOk ? undefined : expr;
}

function copyWhereNamed(change: Change, site: Site, expr: Expr): void {
  const type = site.info.typeOf(expr);
  const method = copyMethodOf(site, type);
  if (expr.kind === 'UnaryExpr') {
    pointToCopy(change, site, expr.operand, undefined);
    change.remove(site, expr.start, expr.operand.start);
  } else if (method) {
    change.wrap(site, expr, '', `.${method}()`);
  } else if (kindOf(type) === 'pointer') {
    change.replace(
      site,
      expr,
      pointerToCopy(change, site, anchorForPreparing(site, expr), site.text(expr), type),
    );
  } else {
    change.wrap(site, expr, ...cloneCall(change, site, expr.start, type));
  }
}
