import { buildFix } from '../../edit/build';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { qualify } from '../../edit/imports';
import { operandText } from '../../edit/indirection';
import { siteOf } from '../../edit/site';
import { builtin } from '../../edit/spell';
import { hoist } from '../../edit/statements';
import { hasPackageSlices } from '../../edit/versions';
import type { CallExpr } from '../../syntax/ast';
import type { Home } from '../../types/entity';

/** Makes the call of `append` copy its first argument, by leaving it no spare capacity. */
export function clipFix(home: Home, append: CallExpr): Fix {
  const site = siteOf(home);
  const base = append.args[0] ?? append;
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
