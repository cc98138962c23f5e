import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { cutDeclaration, declarationOf } from '../../edit/declarations';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { isDeclaredAtTop } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { spellType } from '../../edit/spell';
import { insertAtTop } from '../../edit/statements';
import { reassignmentsOf } from '../../edit/writes';
import type { FactCache } from '../../flow/cache';
import { setsWhole } from '../../flow/copies';
import type { FlowEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Goroutine } from '../../flow/goroutines';
import type { Facts } from '../../flow/interpret/analyse';
import { type EventTest, findAfter, findBefore } from '../../flow/timeline';
import type { IrFunction, Local } from '../../ir/ir';
import type { FuncLit, Ident } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { identical } from '../../types/identity';

/** Gives each of the goroutines a variable of its own, where no value passes through the shared one. */
export function declareInGoroutinesFix(
  cache: FactCache,
  starter: Facts,
  local: Local,
  goroutines: readonly Goroutine[],
): Fix {
  const site = siteOf(starter.fn.home);
  const name = local.variable?.name ?? '_';
  return buildFix(`Declare \`${name}\` inside the goroutine`, (change) => {
    const variable = local.variable ?? refuse('it has no declaration');
    if (local.role === 'capture') refuse(`the function around this one may read \`${name}\``);
    const bodies = [...new Set(goroutines.flatMap(({ literal }) => literal ?? []))];
    const literals = bodies.flatMap(({ literal }) => literal ?? []);
    const reader =
      goroutines.map((goroutine) => readAfter(starter, goroutine, local, bodies)).find(Boolean) ??
      bodies.map((fn) => readOnEntry(factsOf(cache, fn), variable)).find(Boolean);
    if (reader) refuse(`the shared \`${name}\` is read at ${site.where(reader.node)}`);
    for (const literal of literals) declareIn(change, site, literal, variable);
    removeIfUnused(change, site, variable, literals);
  });
}

/** Each call then starts from the value that the outer function was given. */
export function copyOnEntryFix(home: Home, literal: FuncLit, { name }: Variable): Fix {
  const site = siteOf(home);
  return buildFix(`Give each call its own \`${name}\``, (change) => {
    if (isDeclaredAtTop(site, literal.body, name)) refuse(`the function declares another \`${name}\``);
    insertAtTop(change, site, literal.body, `${name} := ${name}`);
  });
}

function readAfter(
  facts: Facts,
  { start }: Goroutine,
  local: Local,
  bodies: readonly IrFunction[],
): FlowEvent | undefined {
  const { root } = facts.space.variable(local);
  const reads: EventTest = ({ at: { cause }, ...event }) =>
    event.kind === 'read' && root.contains(event.cell) && !bodies.some((fn) => fn === cause?.closure);
  const byOtherClosure = facts.byKind.read.find((read) => read.at.cause?.closure && reads(read));
  return byOtherClosure ?? findAfter(facts, start, reads, (event) => setsWhole(event, root));
}

function readOnEntry(facts: Facts, variable: Variable): FlowEvent | undefined {
  const local = facts.fn.captures.find((capture) => capture.variable === variable);
  const root = local && facts.space.variable(local).root;
  const [first] = facts.events;
  if (!root || !first) return undefined;
  const sets: EventTest = (event) => setsWhole(event, root);
  return facts.byKind.read.find(
    (read) =>
      root.contains(read.cell) &&
      (read === first || (!sets(first) && findBefore(facts, read, (event) => event === first, sets))),
  );
}

function declareIn(change: Change, site: Site, literal: FuncLit, variable: Variable): void {
  const { name, type } = variable;
  const uses = site.usesOf(variable).filter((use) => contains(literal, use));
  if (uses.every((use) => isAssigned(site, variable, use))) refuse(`the goroutine never reads \`${name}\``);
  if (isDeclaredAtTop(site, literal.body, name)) refuse(`the goroutine declares another \`${name}\``);
  const [first] = uses;
  const assignment = first && site.parentOf(first);
  const scope = assignment && site.parentOf(assignment);
  if (first && assignment?.kind === 'AssignStmt' && scope && scope.kind !== 'ForStmt') {
    const [value] = assignment.right;
    const isPlain =
      assignment.operator === '=' && assignment.left.length === 1 && assignment.left[0] === first;
    const canDeclare = isPlain && value && !site.isNil(value) && identical(site.info.typeOf(value), type);
    if (canDeclare && !site.info.constantOf(value) && uses.every((use) => contains(scope, use))) {
      change.replace(site, { start: first.end, end: value.start }, ' := ');
      return;
    }
  }
  insertAtTop(
    change,
    site,
    literal.body,
    `var ${name} ${spellType(change, site, literal.body.start + 1, type)}`,
  );
}

/** The compiler rejects a local variable that nothing reads. */
function removeIfUnused(change: Change, site: Site, variable: Variable, literals: readonly FuncLit[]): void {
  const outside = site.usesOf(variable).filter((use) => !literals.some((literal) => contains(literal, use)));
  if (variable.role !== 'local' || outside.some((use) => !isAssigned(site, variable, use))) return;
  const declaration = declarationOf(site, variable);
  if (!declaration || outside.length > 0 || (declaration.value && hasEffects(site, declaration.value))) {
    refuse(`the outer \`${variable.name}\` would be set and never read`);
  }
  cutDeclaration(change, site, declaration);
}

function isAssigned(site: Site, variable: Variable, use: Ident): boolean {
  return reassignmentsOf(site, variable).some(({ target }) => target === use);
}
