/** Fixes that give a copy storage of its own. */
import { variableGiven } from '../../edit/assignments';
import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { cloneCall } from '../../edit/clone';
import type { Fix } from '../../edit/fix';
import { qualify } from '../../edit/imports';
import { refuse } from '../../edit/refusal';
import { freshName } from '../../edit/scope';
import { callableAround } from '../../edit/signature/callable';
import { type Site, siteOf } from '../../edit/site';
import { builtin, spellType } from '../../edit/spell';
import { anchorOf, insertAfter, insertAtTop } from '../../edit/statements';
import { ELEMENT } from '../../flow/memory/cell';
import { fieldAt, pointeeType, typeOfPart } from '../../flow/typing';
import type { Node } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import { isVisibleFrom, namedTypeName } from '../../types/names';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { byteType, sliceOf } from '../../types/universe';
import { expressionOf } from '../shared/fixing';
import type { InnerWrite } from './clones';
import type { StorageWrite } from './storage';

export function ownStorageFix(home: Home, found: StorageWrite): Fix {
  const site = siteOf(home);
  const { local, origin, cell, change: call } = found;
  const name = local.variable?.name ?? '_';
  return buildFix(`Make \`${name}\` a real copy`, (change) => {
    const source =
      'source' in origin && origin.kind !== 'range' ? expressionOf(origin.source.node) : undefined;
    if (source && !cell.parent && (source.kind === 'StarExpr' || source.kind === 'Ident')) {
      const pointer = source.kind === 'StarExpr' ? site.text(source.operand) : `&${source.name}`;
      change.replace(site, source, realCopyOf(change, site, source.start, found, pointer));
      return;
    }
    const place = name + fieldsText(site, local.type, cell.steps);
    const line = `${place} = ${realCopyOf(change, site, call.node.start, found, `&${place}`)}`;
    if (source) insertAfterStatement(change, site, source, line);
    else {
      insertAtTop(
        change,
        site,
        origin.kind === 'range' ? origin.loop.body : callableAround(site, call.node).body,
        line,
      );
    }
  });
}

export function cloneInnerFix(home: Home, { call, holder, shared }: InnerWrite): Fix {
  const site = siteOf(home);
  return buildFix(`Clone what is inside ${site.quote(call.node)} too`, (change) => {
    const clone = variableGiven(site, call.node) ?? refuse('the clone has no variable of its own');
    const [open, close] = cloneCall(change, site, call.node.end, shared.type);
    const cloning = (place: string): string => `${place} = ${open}${place}${close}`;
    const [first, ...rest] = holder.steps;
    if (first !== ELEMENT) {
      const place = clone.name + fieldsText(site, pointeeType(clone.type), holder.steps);
      insertAfterStatement(change, site, call.node, cloning(place));
      return;
    }
    const isMap = kindOf(clone.type) === 'map';
    if (isMap && rest.length > 0) refuse(`a field of an entry of \`${clone.name}\` cannot be assigned to`);
    const index = freshName(change, site, call.node, isMap ? 'key' : 'i', 'j');
    const place = `${clone.name}[${index}]${fieldsText(site, typeOfPart(clone.type, ELEMENT), rest)}`;
    insertAfterStatement(
      change,
      site,
      call.node,
      `for ${index} := range ${clone.name} {`,
      `\t${cloning(place)}`,
      '}',
    );
  });
}

/** `pointer` is the text of a pointer to the original. */
function realCopyOf(
  change: Change,
  site: Site,
  offset: number,
  { type, isBuffer }: StorageWrite,
  pointer: string,
): string {
  if (isBuffer) {
    const [open, close] = cloneCall(change, site, offset, sliceOf(byteType));
    return `*${qualify(change, site, offset, 'bytes', 'NewBuffer')}(${open}${pointer.replace(/^&/, '')}.Bytes()${close})`;
  }
  // `Set` would give a `Float` the default rounding mode.
  const method = namedTypeName(type) === 'math/big.Float' ? 'Copy' : 'Set';
  return `*${builtin(site, offset, 'new')}(${spellType(change, site, offset, type)}).${method}(${pointer})`;
}

function fieldsText(site: Site, type: Type, [step, ...rest]: readonly number[]): string {
  if (step === undefined) return '';
  const field = fieldAt(type, step) ?? refuse('it is in an array, each element of which would need a copy');
  if (!isVisibleFrom(field, site.pkg)) refuse(`the field \`${field.name}\` is not exported`);
  return `.${field.name}${fieldsText(site, field.type, rest)}`;
}

function insertAfterStatement(change: Change, site: Site, copying: Node, ...lines: string[]): void {
  const { statement } = anchorOf(site, copying);
  if (statement.kind !== 'AssignStmt' && statement.kind !== 'GenDecl') {
    refuse('the copy is not made in a statement of its own');
  }
  insertAfter(change, site, statement, ...lines);
}
