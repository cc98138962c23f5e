import { buildFix } from '../../edit/build';
import { mayChange } from '../../edit/caveat';
import type { Change } from '../../edit/change';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { isAddressOf } from '../../edit/indirection';
import { holderOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { freshName, nameAfter, scopedNamesIn } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { spellType } from '../../edit/spell';
import { anchorOf, declareBefore } from '../../edit/statements';
import { writesAffecting } from '../../edit/writes';
import { calledFunc } from '../../flow/summary/library';
import { calleeNameOf } from '../../ir/callee-name';
import type { Call, MethodValue } from '../../ir/ir';
import type { Expr, Node } from '../../syntax/ast';
import { contains, textOf, unparen } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { coreType } from '../../types/shape';

const RECOVER = /\brecover\(\)/;

/** `defer f(x)` becomes `defer func() { f(x) }()`. All but the `late` variables is still evaluated on the spot. */
export function deferClosureFix(home: Home, call: Call, late: readonly Node[]): Fix {
  const site = siteOf(home);
  const { node } = call;
  return buildFix(`Defer a closure that calls ${site.quote(node.callee)}`, (change) => {
    const source = calledFunc(call)?.home?.declaration;
    if (RECOVER.test(source ? textOf(source.file, source) : site.text(node.callee))) {
      refuse(
        `${site.quote(node.callee)} calls \`recover\`, which works only when it is itself deferred`,
        'Pass it a pointer.',
      );
    }
    if (!source && /recover|panic/i.test(calleeNameOf(call))) {
      change.caution(mayChange('it can no longer `recover`'));
    }
    for (const operand of [node.callee, ...node.args]) keepEarly(change, site, operand, late);
    change.wrap(site, node, 'func() { ', ' }()');
  });
}

function keepEarly(change: Change, site: Site, operand: Expr, late: readonly Node[]): void {
  const inner = unparen(operand);
  if (late.some((node) => contains(operand, node))) {
    if (inner.kind === 'CallExpr') {
      for (const part of [inner.callee, ...inner.args]) keepEarly(change, site, part, late);
    }
    return;
  }
  if (!mayDifferLater(site, inner)) return;
  const anchor = anchorOf(site, operand);
  const wish = inner.kind === 'Ident' ? `${inner.name}Now` : nameAfter(inner, 'value');
  const name = freshName(change, site, anchor.list, wish);
  declareBefore(change, site, anchor, `${name} := ${site.text(operand)}`);
  change.replace(site, operand, name);
}

function mayDifferLater(site: Site, expr: Expr): boolean {
  if (expr.kind === 'FuncLit' || site.info.constantOf(expr) || site.info.isType(expr)) return false;
  if (isAddressOf(expr) && expr.operand.kind === 'Ident') return false;
  const loop = site.enclosing(expr, 'ForStmt', 'RangeStmt');
  const rest = { start: loop?.start ?? expr.end, end: site.home.declaration.end };
  const isLoopVariable = (name: Expr): boolean => {
    const declared = site.variableOf(name)?.ident;
    return !!loop && !!declared && contains(loop, declared) && !contains(loop.body, declared);
  };
  const selection = expr.kind === 'SelectorExpr' ? site.info.selectionOf(expr) : undefined;
  const holder = holderOf(site, expr);
  const readsShared =
    holder.kind === 'Ident'
      ? site.variableOf(holder)?.role === 'global'
      : selection?.kind === 'field' || holder.kind === 'StarExpr' || holder.kind === 'IndexExpr';
  return (
    readsShared ||
    hasEffects(site, expr) ||
    writesAffecting(site, expr, rest).some(({ assigns }) => assigns || !selection) ||
    (site.goVersion < 22 && scopedNamesIn(site, expr).some(isLoopVariable))
  );
}

/** `v.Show` becomes `func() { v.Show() }`. */
export function wrapMethodValueFix(home: Home, { node, type }: MethodValue): Fix {
  const site = siteOf(home);
  return buildFix(`Wrap ${site.quote(node)} in a closure`, (change) => {
    const signature = coreType(type);
    if (signature.kind !== 'func') refuse('its signature is not known');
    const { params, results, variadic } = signature;
    const names = params.map(({ name }) =>
      freshName(change, site, node, name === '' || name === '_' ? 'arg' : name),
    );
    const declared = params.map((param, index) => {
      const spelt = spellType(change, site, node.start, param.type);
      return `${names[index]} ${variadic && index === params.length - 1 ? spelt.replace('[]', '...') : spelt}`;
    });
    const returned = results.map((result) => spellType(change, site, node.start, result.type)).join(', ');
    const header = `func(${declared.join(', ')}) ${results.length > 1 ? `(${returned})` : returned}`;
    const args = names.join(', ') + (variadic ? '...' : '');
    change.wrap(site, node, `${header} { ${results.length > 0 ? 'return ' : ''}`, `(${args}) }`);
  });
}
