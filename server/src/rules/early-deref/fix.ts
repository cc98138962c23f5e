import { targetGiven, valueAssignedTo } from '../../edit/assignments';
import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { cutElement, cutLine } from '../../edit/declarations';
import type { Fix } from '../../edit/fix';
import { isAddressOf } from '../../edit/indirection';
import { endOfTrailingComment, newLineLike } from '../../edit/layout';
import { isAddressable, startOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { meansTheSameAt, scopedNamesIn } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { spellType } from '../../edit/spell';
import { anchorOf, insertAfter, listHolding } from '../../edit/statements';
import type {
  AssignStmt,
  CallExpr,
  Expr,
  Ident,
  KeyValueExpr,
  StarExpr,
  Stmt,
  ValueSpec,
} from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import { qualifiedName } from '../../types/names';

/** A call such as `flag.Int(…)`, and the name in it. */
interface Definition {
  readonly call: CallExpr;
  readonly name: Ident;
}

/** `x := *flag.Int(…)` becomes `flag.IntVar(&x, …)`. For `x := *p`, the read moves to after `Parse`. */
export function flagVariableFix(home: Home, deref: StarExpr): Fix {
  const site = siteOf(home);
  const definition = definitionOf(deref.operand);
  if (!definition) {
    return buildFix(`Read ${site.quote(deref)} after \`Parse\``, (change) =>
      moveAfterParse(change, site, deref),
    );
  }
  return buildFix(`Use \`${definition.name.name}Var\`, so that \`Parse\` fills the variable`, (change) => {
    const { parent } = site.contextOf(deref);
    if (parent?.kind === 'AssignStmt' && listHolding(site, parent)) {
      bindTargets(change, site, parent);
    } else if (parent?.kind === 'ValueSpec' && parent.names.length === 1) {
      bindSpec(change, site, parent, definition);
    } else if (parent?.kind === 'KeyValueExpr') {
      bindField(change, site, parent, definition);
    } else {
      refuse('the value does not go straight into a variable');
    }
  });
}

function definitionOf(pointer: Expr): Definition | undefined {
  const call = unparen(pointer);
  if (call.kind !== 'CallExpr') return undefined;
  const name = call.callee.kind === 'SelectorExpr' ? call.callee.name : call.callee;
  return name.kind === 'Ident' ? { call, name } : undefined;
}

/** `flag.IntVar(&target, …)`. */
function bindingCall(site: Site, { call, name }: Definition, target: string): string {
  const entity = site.info.entityOf(name);
  if (entity?.kind !== 'func' || entity.home?.pkg.importPath !== 'flag' || !call.args[0]) {
    refuse(`${site.quote(call.callee)} has no form that takes a variable`);
  }
  const gap = site.text({ start: call.callee.end + 1, end: call.args[0].start });
  const rest = site.text({ start: call.callee.end + 1, end: call.end });
  return `${site.text(call.callee)}Var(${gap.includes('\n') ? '\n' : ''}&${target}, ${rest}`;
}

function requireFlagType(site: Site, target: Expr, { call }: Definition): void {
  const pointer = site.info.typeOf(call);
  const type = site.variableOf(target)?.type ?? site.info.typeOf(target);
  if (pointer.kind !== 'pointer' || !identical(pointer.element, type) || !isAddressable(site, target)) {
    refuse(`the flag cannot point to ${site.quote(target)}`);
  }
}

function bindTargets(change: Change, site: Site, statement: AssignStmt): void {
  const lines = statement.left.flatMap((target) => {
    const value = valueAssignedTo(site, target);
    const definition = value?.kind === 'StarExpr' ? definitionOf(value.operand) : undefined;
    if (!definition) refuse(`the statement also assigns ${site.quote(target)}, which is not a flag`);
    requireFlagType(site, target, definition);
    const variable = site.variableOf(target);
    const binding = bindingCall(site, definition, site.text(target));
    if (!variable || variable.ident !== target) return [binding];
    requireUnhidden(site, definition, statement.end);
    return [`var ${variable.name} ${spellType(change, site, statement.start, variable.type)}`, binding];
  });
  change.replace(site, statement, lines.join(newLineLike(site.file, statement.start)));
}

function bindSpec(change: Change, site: Site, spec: ValueSpec, definition: Definition): void {
  const [name = definition.name] = spec.names;
  const declaration = site.enclosing(spec, 'GenDecl');
  const variable = site.variableOf(name);
  if (!variable || !declaration) refuse('the value does not go straight into a variable');
  requireFlagType(site, name, definition);
  requireUnhidden(site, definition, declaration.end);
  change.replace(site, spec, `${name.name} ${spellType(change, site, spec.start, variable.type)}`);
  bindAfter(change, site, declaration, variable, bindingCall(site, definition, name.name));
}

/** `config := Config{Port: *flag.Int(…)}`. */
function bindField(change: Change, site: Site, element: KeyValueExpr, definition: Definition): void {
  const literal = site.enclosing(element, 'CompositeLit');
  const holder = literal && site.parentOf(literal);
  const value = isAddressOf(holder) ? holder : literal;
  const statement = site.enclosing(element, 'AssignStmt', 'GenDecl');
  const target = value && targetGiven(site, value);
  const variable = target && site.variableOf(target);
  if (!literal || !statement || !variable || site.variableOf(element.key)?.role !== 'field') {
    refuse('the literal does not go straight into a variable');
  }
  requireFlagType(site, element.key, definition);
  requireUnhidden(site, definition, statement.end);
  const comment = cutElement(change, site, literal, element);
  const call = bindingCall(site, definition, `${variable.name}.${site.text(element.key)}`);
  bindAfter(change, site, statement, variable, call + comment);
}

function bindAfter(change: Change, site: Site, statement: Stmt, variable: Variable, call: string): void {
  if (!site.parentOf(statement)) {
    change.insert(site, endOfTrailingComment(site.file, statement.end), `\n\nfunc init() {\n\t${call}\n}`);
  } else if (listHolding(site, statement)) {
    insertAfter(change, site, statement, call);
  } else {
    refuse(`\`${variable.name}\` is declared in the header of another statement`);
  }
}

function requireUnhidden(site: Site, { call }: Definition, offset: number): void {
  if (!meansTheSameAt(site, call, offset)) {
    refuse(`the new variable would hide a name in ${site.quote(call)}`);
  }
}

function moveAfterParse(change: Change, site: Site, deref: StarExpr): void {
  const { statement, list } = anchorOf(site, deref);
  const parse = list.statements.find((other) => other.start > statement.end && callsParse(site, other));
  if (!parse) refuse('no later statement of this block calls `Parse`');
  if (statement.kind !== 'AssignStmt' && statement.kind !== 'GenDecl') refuse('the value is used at once');

  const names = site.find(statement, 'Ident').filter((name) => site.variableOf(name)?.ident === name);
  const targets = statement.kind === 'AssignStmt' ? statement.left.map((left) => startOf(site, left)) : names;
  const between = scopedNamesIn(site, { start: statement.end, end: parse.end });
  for (const variable of targets.flatMap((target) => site.variableOf(target) ?? [])) {
    const early = between.find(({ name }) => name === variable.name);
    if (early) refuse(`\`${variable.name}\` is used at ${site.where(early)}, before \`Parse\` has run`);
  }
  if (!meansTheSameAt(site, deref, parse.end)) refuse(`${site.quote(deref)} means something else there`);
  insertAfter(change, site, parse, cutLine(change, site, statement));
}

function callsParse(site: Site, statement: Stmt): boolean {
  return site.find(statement, 'Ident').some((name) => {
    const entity = site.info.entityOf(name);
    return entity?.kind === 'func' && ['flag.Parse', 'flag.FlagSet.Parse'].includes(qualifiedName(entity));
  });
}
