import { buildFix } from '../../../edit/build';
import type { Change } from '../../../edit/change';
import { repeatsSince } from '../../../edit/control';
import { declarationOf, type LocalDeclaration } from '../../../edit/declarations';
import { hasEffects } from '../../../edit/effects';
import type { Fix } from '../../../edit/fix';
import { isAddressOf, operandText } from '../../../edit/indirection';
import { spellAllocation } from '../../../edit/new-copy';
import { isAssignable, isSamePlace, shapeOf, startOf } from '../../../edit/places';
import { refuse } from '../../../edit/refusal';
import { isComparedWithNil } from '../../../edit/retype';
import { type Site, siteOf } from '../../../edit/site';
import { builtin, spellType } from '../../../edit/spell';
import { anchorForPreparing, anchorOf, insertAfter, insertBefore } from '../../../edit/statements';
import { writesAffecting, writesIn } from '../../../edit/writes';
import type { CompositeLit, Expr } from '../../../syntax/ast';
import { unparen } from '../../../syntax/walk';
import type { Home, Variable } from '../../../types/entity';
import { isVisibleFrom } from '../../../types/names';
import { coreType } from '../../../types/shape';
import type { Type } from '../../../types/type';

/** A nil pointer or map. */
interface NilPlace {
  readonly expr: Expr;
  /** The fields that the source leaves out after `expr`. */
  readonly implicit: readonly Variable[];
  readonly text: string;
  readonly type: Type;
}

/**
 * Allocates a nil pointer, or makes a nil map. `expr` is the pointer or map as the faulty use spells it.
 * For an embedded pointer, `expr` is the struct and `implicit` are the embedded fields up to the nil one.
 */
export function allocateFix(home: Home, expr: Expr, implicit: readonly Variable[] = []): Fix {
  const site = siteOf(home);
  const written = implicit.length > 0 ? operandText(site, expr) : site.text(unparen(expr));
  const text = [written, ...implicit.map(({ name }) => name)].join('.');
  const place = {
    expr: unparen(expr),
    implicit,
    text,
    type: implicit.at(-1)?.type ?? site.info.typeOf(expr),
  };
  const verb = coreType(place.type).kind === 'map' ? 'Make the map' : 'Allocate';
  return buildFix(`${verb} \`${text}\``, (change) => {
    const isSettable =
      isAssignable(site, expr) || (implicit.length > 0 && shapeOf(site, expr).kind === 'pointer');
    if (!isSettable || hasEffects(site, expr) || !implicit.every((field) => isVisibleFrom(field, site.pkg))) {
      refuse(`\`${text}\` cannot be assigned to here`);
    }
    if (isGuarded(site, expr) && readsField(site, expr)) {
      refuse(`\`${text}\` was just found to be nil, and a new value would have nothing to read`);
    }
    const variable = site.variableOf(startOf(site, expr));
    const declaration = variable && declarationOf(site, variable);
    const isFresh = declaration && makesNewValue(site, declaration);
    if (isFresh && isLeftAlone(site, place, declaration)) initializeAt(change, site, place, declaration);
    else initializeBeforeUse(change, site, place);
  });
}

export function spellValue(change: Change, site: Site, offset: number, type: Type): string {
  const shape = coreType(type);
  if (shape.kind === 'pointer') return spellAllocation(change, site, offset, shape.element);
  if (shape.kind !== 'map') refuse('it is neither a pointer nor a map');
  return `${builtin(site, offset, 'make')}(${spellType(change, site, offset, type)})`;
}

/** What a call or another variable gives may have been set up before. */
function makesNewValue(site: Site, { value, spec }: LocalDeclaration): boolean {
  return value
    ? literalIn(value) !== undefined || site.builtinOf(value) === 'new'
    : spec?.values.length === 0;
}

/** Whether nothing between the declaration and the use sets the place, or asks whether it is nil. */
function isLeftAlone(site: Site, { expr }: NilPlace, { statement, name }: LocalDeclaration): boolean {
  const between = { start: statement.end, end: expr.start };
  const variable = site.variableOf(name);
  if (!variable || site.find(expr, 'IndexExpr').length > 0) return false;
  if (writesAffecting(site, expr, between).length > 0) return false;
  const mentions = site.find(variable.scope ?? between, 'Ident', 'SelectorExpr');
  const isTested = mentions.some(
    (mention) => isComparedWithNil(site, mention) && site.variableOf(startOf(site, mention)) === variable,
  );
  // A path that returns early with a nil pointer must go on doing so.
  const isReturned = site.usesOf(variable).some((use) => {
    return use.start < expr.start && site.parentOf(use)?.kind === 'ReturnStmt';
  });
  return !isTested && !isReturned;
}

function initializeAt(change: Change, site: Site, place: NilPlace, declaration: LocalDeclaration): void {
  const { statement, spec, value, name, isAlone } = declaration;
  const initial = spellValue(change, site, statement.start, place.type);
  const literal = value && literalIn(value);
  const field = directField(site, place);
  const isVariable = place.expr.kind === 'Ident' && place.implicit.length === 0;
  if (isVariable && spec?.type && !value && isAlone && place.type.kind !== 'typeparam') {
    const isOwnStatement = statement.end === spec.end;
    change.replace(
      site,
      isOwnStatement ? statement : spec,
      `${name.name} ${isOwnStatement ? ':=' : '='} ${initial}`,
    );
  } else if (literal && field && canAddField(site, literal, field)) {
    addField(change, site, literal, `${field.name}: ${initial}`);
  } else {
    insertAfter(change, site, statement, `${place.text} = ${initial}`);
  }
}

function literalIn(value: Expr): CompositeLit | undefined {
  const inner = isAddressOf(value) ? value.operand : value;
  return inner.kind === 'CompositeLit' ? inner : undefined;
}

/** The field, if the place is one of the variable's own and not of a struct inside it. */
function directField(site: Site, { expr, implicit }: NilPlace): Variable | undefined {
  if (expr.kind === 'Ident') return implicit.length === 1 ? implicit[0] : undefined;
  if (expr.kind !== 'SelectorExpr' || expr.operand.kind !== 'Ident' || implicit.length > 0) return undefined;
  const path = site.info.selectionOf(expr)?.path;
  return path?.length === 1 ? path[0]?.field : undefined;
}

function canAddField(site: Site, literal: CompositeLit, field: Variable): boolean {
  return literal.elements.every((part) => part.kind === 'KeyValueExpr' && site.text(part.key) !== field.name);
}

export function addField(change: Change, site: Site, literal: CompositeLit, element: string): void {
  const last = literal.elements.at(-1);
  const { lines } = site.file;
  const closingLine = lines.lineOf(literal.end - 1);
  if (closingLine > lines.lineOf(last?.end ?? literal.start)) {
    change.insert(site, lines.endOf(closingLine - 1), `\n${element},`);
  } else {
    change.insert(site, last?.end ?? literal.end - 1, last ? `, ${element}` : element);
  }
}

/** It must not throw away what an earlier call, or an earlier turn of a loop, put there. */
function initializeBeforeUse(change: Change, site: Site, { expr, implicit, text, type }: NilPlace): void {
  const { statement } = anchorForPreparing(site, expr);
  const assignment = `${text} = ${spellValue(change, site, statement.start, type)}`;
  const variable = site.variableOf(expr);
  const isOwn = variable?.ident && variable.role !== 'global' && implicit.length === 0;
  const mayRepeat = (!isOwn || repeatsSince(site, expr, variable.ident)) && !isGuarded(site, expr);
  const lines = mayRepeat ? [`if ${text} == nil {`, `\t${assignment}`, '}'] : [assignment];
  insertBefore(change, site, statement, ...lines);
}

function readsField(site: Site, pointer: Expr): boolean {
  const { parent } = site.contextOf(pointer);
  if (parent?.kind !== 'SelectorExpr' || site.info.selectionOf(parent)?.kind !== 'field') return false;
  const { list } = anchorOf(site, pointer);
  return !writesIn(site, list).some(({ target }) =>
    site.find(target, 'SelectorExpr').some(({ operand }) => isSamePlace(site, operand, pointer)),
  );
}

function isGuarded(site: Site, expr: Expr): boolean {
  const test = site.enclosing(expr, 'IfStmt', 'ForStmt', 'RangeStmt', 'FuncLit');
  const condition = test?.kind === 'IfStmt' ? unparen(test.condition) : undefined;
  const isNilTest =
    condition?.kind === 'BinaryExpr' && condition.operator === '==' && site.isNil(condition.right);
  return isNilTest && isSamePlace(site, condition.left, expr);
}
