import { caveatOfCopying, caveatOfSharing } from '../edit/sharing';
import { parameterToPointer, parameterToValue } from '../edit/signature/parameter';
import { requireCopyable } from './locks';
import { offer, type Cursor, type Refactoring } from './refactoring';
import { isWorthPointingTo, positionInSignature } from './signature-cursor';

/** On a named parameter: from `T` to `*T` or back, with the body and every caller. */
export function switchParameter(cursor: Cursor): Refactoring[] {
  const { cache, site } = cursor;
  const position = positionInSignature(cursor, 'params');
  if (!position?.variable.ident || position.variable.name === '_') return [];
  const { variable, callable } = position;
  const { name, type } = variable;

  if (type.kind === 'pointer') {
    const caveat = caveatOfCopying(cache, site, callable.body, variable, type.element);
    return [
      offer(`Pass \`${name}\` by value`, caveat, (change, intent) => {
        requireCopyable(site, type.element);
        parameterToValue(change, site, variable, intent);
      }),
    ];
  }
  if (!isWorthPointingTo(type)) return [];
  const caveat = caveatOfSharing(cache, site, callable.body, variable);
  return [
    offer(`Pass \`${name}\` as a pointer`, caveat, (change, intent) => {
      parameterToPointer(change, site, variable, intent);
    }),
  ];
}
