import { availableFirst, buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { cloneCall } from '../../edit/clone';
import { canComplete } from '../../edit/control';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { operandText } from '../../edit/indirection';
import { refuse } from '../../edit/refusal';
import { isDeclaredAtTop } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { builtin } from '../../edit/spell';
import { anchorOf, insertAfter, insertAtTop } from '../../edit/statements';
import type { RangeStmt, Stmt } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { expressionOf } from '../shared/fixing';
import { deleteFuncFix } from './delete-func';
import type { DeletionInRange } from './detect';

export function deletionFixes(home: Home, deletion: DeletionInRange): Fix[] {
  const site = siteOf(home);
  const loop = deletion.ranging.node;
  const key = loop.key && site.variableOf(loop.key);
  const statements = { start: deletion.ends[0].start, end: deletion.ends[1].end };
  if (!key || !site.usesOf(key).some((use) => contains(statements, use))) {
    return [rangeOverCloneFix(site, loop)];
  }
  const stepBack = stepBackFix(site, deletion);
  const target = deletion.target && expressionOf(deletion.target);
  return target ? availableFirst(deleteFuncFix(site, deletion, target), stepBack) : [stepBack];
}

/** For a deletion that finds its element by value. */
function rangeOverCloneFix(site: Site, { subject }: RangeStmt): Fix {
  return buildFix(`Range over a clone of ${site.quote(subject)}`, (change) => {
    change.wrap(site, subject, ...cloneCall(change, site, subject.start, site.info.typeOf(subject)));
  });
}

function stepBackFix(site: Site, { ranging, ends, isAtKey }: DeletionInRange): Fix {
  const loop = ranging.node;
  return buildFix('Loop by index, and step back after the deletion', (change) => {
    const key = loop.declares && loop.key ? site.variableOf(loop.key) : undefined;
    if (!key) refuse('the loop does not declare its index');
    if (!isAtKey) {
      refuse(`the deletion is not simply that of element \`${key.name}\` of ${site.quote(loop.subject)}`);
    }
    if (hasEffects(site, loop.subject)) {
      refuse(`${site.quote(loop.subject)} would be evaluated on every turn`);
    }
    const { statement, list } = anchorOf(site, ends[1]);
    const isStep = (other: Stmt): boolean =>
      other.kind === 'IncDecStmt' && other.operator === '--' && site.variableOf(other.operand) === key;
    if (!list.statements.some(isStep)) {
      const end = canComplete(site, list.statements.at(-1)) ? loop.end : list.end;
      const later = site.usesOf(key).find(({ start }) => statement.end < start && start < end);
      if (later) refuse(`\`${key.name}\` is used after the deletion, at ${site.where(later)}`);
      insertAfter(change, site, statement, `${key.name}--`);
    }
    writeIndexLoop(change, site, loop, key.name);
  });
}

function writeIndexLoop(change: Change, site: Site, loop: RangeStmt, index: string): void {
  const { subject, value, body } = loop;
  const length = `${builtin(site, loop.start, 'len')}(${site.text(subject)})`;
  change.replace(
    site,
    { start: loop.start, end: subject.end },
    `for ${index} := 0; ${index} < ${length}; ${index}++`,
  );
  if (value?.kind !== 'Ident' || value.name === '_') return;
  if (isDeclaredAtTop(site, body, value.name)) refuse(`the loop's body declares \`${value.name}\` again`);
  insertAtTop(change, site, body, `${value.name} := ${operandText(site, subject)}[${index}]`);
}
