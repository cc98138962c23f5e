import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { declarationOf } from '../../edit/declarations';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { siteOf } from '../../edit/site';
import { spellType } from '../../edit/spell';
import { insertAfter } from '../../edit/statements';

import type { Variable } from '../../types/entity';
import { coreType } from '../../types/shape';
import { quote } from '../../wording/code';
import { listOf } from '../../wording/words';
import { addField, spellValue } from '../shared/fixes/allocate';
import type { Constructor } from './constructors';

export function makeInConstructorsFix(field: Variable, constructors: readonly Constructor[]): Fix {
  const names = listOf(constructors.map(({ fn }) => quote(fn.name)));
  return buildFix(`Make the map ${quote(field.name)} in ${names}`, (change) => {
    for (const constructor of new Map(constructors.map((one) => [one.value, one])).values()) {
      makeIn(change, field, constructor);
    }
  });
}

function makeIn(change: Change, field: Variable, { fn, value, holder }: Constructor): void {
  const site = siteOf(fn.home);
  const { node, type } = value;
  const shape = coreType(type);
  // In a generic struct the field has the type that this constructor gives it.
  const own = shape.kind === 'struct' ? shape.fields.find(({ name }) => name === field.name) : undefined;
  const map = spellValue(change, site, node.start, (own ?? field).type);
  const declaration = holder && declarationOf(site, holder);
  if (node.kind === 'CompositeLit') {
    addField(change, site, node, `${field.name}: ${map}`);
  } else if (declaration) {
    insertAfter(change, site, declaration.statement, `${holder.name}.${field.name} = ${map}`);
  } else {
    const allocation = site.enclosing(node, 'CallExpr');
    if (!allocation || site.builtinOf(allocation) !== 'new') {
      refuse(`${quote(fn.name)} has no literal to add it to`);
    }
    change.replace(site, allocation, `&${spellType(change, site, node.start, type)}{${field.name}: ${map}}`);
  }
}
