import { buildFix } from '../../edit/build';
import { cloneCall } from '../../edit/clone';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { qualify } from '../../edit/imports';
import { operandText } from '../../edit/indirection';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
import { builtin } from '../../edit/spell';
import { anchorOf, hoist, insertAfter, insertBefore } from '../../edit/statements';
import { hasPackageSlices } from '../../edit/versions';
import type { CallExpr, Expr, Stmt } from '../../syntax/ast';
import type { Home, Variable } from '../../types/entity';
import { isExported } from '../../types/names';

/** Makes the call of `append` copy its first argument, by leaving it no spare capacity. */
export function clipFix(home: Home, append: CallExpr): Fix {
  return clipSliceFix(home, append.args[0] ?? append);
}

export function clipSliceFix(home: Home, base: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Clip ${site.quote(base)}, so that \`append\` makes a new array`, (change) => {
    if (hasPackageSlices(site)) {
      change.wrap(site, base, `${qualify(change, site, base.start, 'slices', 'Clip')}(`, ')');
    } else if (base.kind === 'SliceExpr' && base.high && !base.max && !hasEffects(site, base.high)) {
      change.insert(site, base.high.end, `:${site.text(base.high)}`);
    } else {
      const isRepeatable = !hasEffects(site, base);
      const name = isRepeatable ? site.text(base) : hoist(change, site, base, 'base');
      const length = `${builtin(site, base.start, 'len')}(${name})`;
      if (isRepeatable) change.replace(site, base, operandText(site, base));
      change.insert(site, base.end, `[:${length}:${length}]`);
    }
  });
}

export function cloneFix(home: Home, slice: Expr, purpose: string): Fix {
  const site = siteOf(home);
  return buildFix(`Clone ${site.quote(slice)} ${purpose}`, (change) => {
    change.wrap(site, slice, ...cloneCall(change, site, slice.start, site.info.typeOf(slice)));
  });
}

/** Clips the slice in the copy of a struct, so that the copy's first append makes a new array. */
export function clipInCopyFix(home: Home, copied: Expr, fields: readonly Variable[]): Fix {
  const site = siteOf(home);
  const path = fields.map(({ name }) => `.${name}`).join('');
  return buildFix(`Clip \`${path.slice(1)}\` in the copy, so that \`append\` makes a new array`, (change) => {
    const hidden = fields.find(
      (field) => !isExported(field.name) && field.home?.pkg.importPath !== site.pkg.importPath,
    );
    if (hidden) refuse(`\`${hidden.name}\` belongs to another package`);
    const clipped = (copy: string): string => {
      const slice = copy + path;
      if (hasPackageSlices(site)) {
        return `${slice} = ${qualify(change, site, copied.start, 'slices', 'Clip')}(${slice})`;
      }
      const length = `${builtin(site, copied.start, 'len')}(${slice})`;
      return `${slice} = ${slice}[:${length}:${length}]`;
    };
    const { statement } = anchorOf(site, copied);
    const target = targetOf(site, statement, copied);
    if (target) {
      insertAfter(
        change,
        site,
        statement,
        clipped(site.text(target.kind === 'StarExpr' ? target.operand : target)),
      );
    } else {
      const name = hoist(change, site, copied, 'child', 'copied');
      insertBefore(change, site, statement, clipped(name));
    }
  });
}

/** What the statement assigns the whole value to. */
function targetOf(site: Site, statement: Stmt, value: Expr): Expr | undefined {
  if (statement.kind !== 'AssignStmt' || statement.left.length !== statement.right.length) return undefined;
  const target = statement.left[statement.right.indexOf(value)];
  return target && !hasEffects(site, target) ? target : undefined;
}
