import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { hasEffects } from '../../edit/effects';
import { expectedTypeOf } from '../../edit/expected-type';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { freshName, meansTheSameAt, nameAfterType } from '../../edit/scope';
import { callableAround } from '../../edit/signature/callable';
import { type Site, siteOf } from '../../edit/site';
import { spellType } from '../../edit/spell';
import {
  anchorForEvaluating,
  anchorOf,
  declareBefore,
  hoist,
  insertAfter,
  insertBefore,
} from '../../edit/statements';
import type { AssignStmt, Expr, ReturnStmt, ValueSpec } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { isInterface } from '../../types/shape';
import type { Type } from '../../types/type';
import { errorType } from '../../types/universe';

/**
 * Lets a plain nil take the place of a nil pointer that becomes an interface. `pointer` is the converted
 * expression, or the call that gives it among other results.
 */
export function plainNilFix(home: Home, pointer: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Use a plain nil when ${site.quote(pointer)} is nil`, (change) => {
    const { outer, parent } = site.contextOf(pointer);
    const type = site.info.typeOf(pointer);
    const isStatement = parent !== undefined && parent === anchorOf(site, pointer).statement;
    if (type.kind === 'tuple' && parent?.kind === 'AssignStmt' && isStatement) {
      assignResults(change, site, parent, type.types);
    } else if (type.kind === 'tuple') {
      if (parent?.kind !== 'ReturnStmt') refuse('the pointer is one of several results of a call');
      returnResults(change, site, parent, outer, type.types);
    } else if (parent?.kind === 'ReturnStmt') {
      returnNil(change, site, parent, outer);
    } else if (parent?.kind === 'AssignStmt' && isStatement && isPlain(site, parent)) {
      assignNil(change, site, parent, outer);
    } else if (parent?.kind === 'ValueSpec' && isSimple(site, parent, outer)) {
      declareNil(change, site, parent, outer);
    } else {
      convertBefore(change, site, outer);
    }
  });
}

/** A name for the pointer, so that it can be tested and then used. */
function named(change: Change, site: Site, pointer: Expr): string {
  return hasEffects(site, pointer)
    ? hoist(change, site, pointer, ...wishesFor(site, pointer))
    : site.text(pointer);
}

function wishesFor(site: Site, pointer: Expr): [string, ...string[]] {
  const expected = expectedTypeOf(site, pointer);
  return expected === errorType ? ['err', 'failure'] : ['pointer'];
}

function returnNil(change: Change, site: Site, statement: ReturnStmt, pointer: Expr): void {
  const call = statement.results.find((result) => result !== pointer && hasEffects(site, result));
  if (call && !site.variableOf(pointer)) refuse(`${site.quote(call)} could change ${site.quote(pointer)}`);
  const name = named(change, site, pointer);
  const results = statement.results.map((result) => (result === pointer ? 'nil' : site.text(result)));
  insertBefore(change, site, statement, `if ${name} == nil {`, `\treturn ${results.join(', ')}`, '}');
}

function returnResults(
  change: Change,
  site: Site,
  statement: ReturnStmt,
  call: Expr,
  types: readonly Type[],
): void {
  const anchor = anchorForEvaluating(change, site, call);
  const { results } = callableAround(site, statement).signature;
  const converted = types.findLastIndex((type, index) => {
    return type.kind === 'pointer' && results[index] !== undefined && isInterface(results[index].type);
  });
  const names = types.map((_, index) =>
    freshName(change, site, anchor.list, index === converted ? 'err' : 'value'),
  );
  const name = names[converted] ?? refuse('no result becomes an interface');
  const withNil = names.with(converted, 'nil').join(', ');
  const declaration = `${names.join(', ')} := ${site.text(call)}`;
  declareBefore(change, site, anchor, declaration, `if ${name} == nil {`, `\treturn ${withNil}`, '}');
  change.replace(site, call, names.join(', '));
}

/** In `n, err = f()`, the pointer goes to a variable of its own type first. */
function assignResults(change: Change, site: Site, statement: AssignStmt, types: readonly Type[]): void {
  const anchor = anchorOf(site, statement);
  statement.left.forEach((target, index) => {
    const type = types[index];
    const targetType = site.variableOf(target)?.type ?? site.info.typeOf(target);
    if (type?.kind !== 'pointer' || site.text(target) === '_' || !isInterface(targetType)) return;
    if (hasEffects(site, target)) refuse(`${site.quote(target)} would be evaluated twice`);
    const name = freshName(change, site, anchor.list, 'pointer');
    if (statement.operator === '=') {
      declareBefore(change, site, anchor, `var ${name} ${spellType(change, site, statement.start, type)}`);
    }
    const text = change.exchange(site, target, name);
    insertAfter(
      change,
      site,
      statement,
      `if ${name} == nil {`,
      `\t${text} = nil`,
      '} else {',
      `\t${text} = ${name}`,
      '}',
    );
  });
}

function isPlain(site: Site, { operator, left }: AssignStmt): boolean {
  return operator === '=' && left.length === 1 && !left.some((target) => hasEffects(site, target));
}

function assignNil(change: Change, site: Site, statement: AssignStmt, pointer: Expr): void {
  const name = named(change, site, pointer);
  const target = statement.left.map((left) => site.text(left)).join();
  insertBefore(change, site, statement, `if ${name} == nil {`, `\t${target} = nil`, '} else {');
  insertAfter(change, site, statement, '}');
}

function isSimple(site: Site, spec: ValueSpec, pointer: Expr): boolean {
  const { statement } = anchorOf(site, spec);
  const isAlone = statement.kind === 'GenDecl' && statement.specs.length === 1 && spec.names.length === 1;
  return isAlone && spec.type !== undefined && meansTheSameAt(site, pointer, statement.end);
}

function declareNil(change: Change, site: Site, spec: ValueSpec, pointer: Expr): void {
  const { statement, list } = anchorOf(site, spec);
  const name = hasEffects(site, pointer) ? freshName(change, site, list, 'pointer') : undefined;
  const value = name ?? site.text(pointer);
  const test = name ? `${name} := ${site.text(pointer)}; ${name} != nil` : `${value} != nil`;
  change.remove(site, spec.type?.end ?? spec.end, spec.end);
  insertAfter(change, site, statement, `if ${test} {`, `\t${spec.names[0]?.name} = ${value}`, '}');
}

/** Anywhere else, an interface variable is prepared before the statement. */
function convertBefore(change: Change, site: Site, pointer: Expr): void {
  const type = expectedTypeOf(site, pointer) ?? refuse('the type of the interface is not known');
  const anchor = anchorForEvaluating(change, site, pointer);
  const isCall = hasEffects(site, pointer);
  const value = isCall ? freshName(change, site, anchor.list, 'pointer') : site.text(unparen(pointer));
  const test = isCall ? `${value} := ${site.text(pointer)}; ${value} != nil` : `${value} != nil`;
  const name = freshName(
    change,
    site,
    anchor.list,
    type === errorType ? 'err' : nameAfterType(type, 'value'),
  );
  const declaration = `var ${name} ${spellType(change, site, anchor.statement.start, type)}`;
  declareBefore(change, site, anchor, declaration, `if ${test} {`, `\t${name} = ${value}`, '}');
  change.replace(site, pointer, name);
}
