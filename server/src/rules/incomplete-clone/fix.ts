import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { cloneCall } from '../../edit/clone';
import type { Fix } from '../../edit/fix';
import { endOfTrailingComment, newLineLike } from '../../edit/layout';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
import { anchorOf, insertAfter, insertAtTop } from '../../edit/statements';
import type { CompositeLit } from '../../syntax/ast';
import type { Home, Variable } from '../../types/entity';
import { quote } from '../../wording/code';
import { listOf } from '../../wording/words';
import { valuesGiven } from './copy';
import { type IncompleteClone, isContainer } from './detect';

export function completeCloneFix(home: Home, clone: IncompleteClone): Fix {
  const site = siteOf(home);
  const { copy, receiver, fields, omitted, shared } = clone;
  const names = listOf([...omitted, ...shared].map(({ name }) => quote(name)));
  return buildFix(`Copy ${names} too`, (change) => {
    const valueOf = (field: Variable): string => {
      const [open, close] = isContainer(field)
        ? cloneCall(change, site, copy.node.end, field.type)
        : ['', ''];
      return `${open}${receiver.name}.${field.name}${close}`;
    };
    const unassigned = copy.literal?.elements.length ? [] : [...omitted];
    for (const field of shared) {
      const given = valuesGiven(site, copy, field, fields.indexOf(field));
      for (const value of given) change.replace(site, value, valueOf(field));
      if (given.length === 0) unassigned.push(field);
    }
    if (copy.literal?.elements.length) {
      addElements(
        change,
        site,
        copy.literal,
        omitted.map((field) => `${field.name}: ${valueOf(field)}`),
      );
    }
    if (unassigned.length === 0) return;
    const holder = copy.holder ?? refuse('the copy has no name');
    const lines = unassigned.map((field) => `${holder.name}.${field.name} = ${valueOf(field)}`);
    if (holder === receiver && site.body) insertAtTop(change, site, site.body, ...lines);
    else insertAfter(change, site, anchorOf(site, copy.node).statement, ...lines);
  });
}

function addElements(change: Change, site: Site, literal: CompositeLit, elements: readonly string[]): void {
  const last = literal.elements.at(-1);
  if (!last || elements.length === 0) return;
  const { file } = site;
  if (file.lines.lineOf(last.end) === file.lines.lineOf(literal.end)) {
    change.insert(site, last.end, elements.map((element) => `, ${element}`).join(''));
    return;
  }
  const newLine = newLineLike(file, last.start);
  const offset = endOfTrailingComment(file, file.text.indexOf(',', last.end) + 1);
  change.insert(site, offset, elements.map((element) => `${newLine}${element},`).join(''));
}
