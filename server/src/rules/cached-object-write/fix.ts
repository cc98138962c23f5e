import { buildFix } from '../../edit/build';
import type { Fix } from '../../edit/fix';
import { siteOf } from '../../edit/site';
import { ANY_ELEMENT } from '../../flow/provenance/access';
import { calleeNameOf } from '../../ir/callee-name';
import type { Home } from '../../types/entity';
import { copyBeforeWrite } from '../shared/own-copy';
import type { CachedWrite } from './detect';

/** The copy is made at the write and not at the call, so that a path that only reads pays nothing. */
export function copyCachedFix(home: Home, { origin, call, source }: CachedWrite): Fix {
  const site = siteOf(home);
  return buildFix(`Copy the result of \`${calleeNameOf(call)}\` before changing it`, (change) => {
    const isInList = source.covers === 'elements' && origin.steps[0] === ANY_ELEMENT;
    copyBeforeWrite(change, site, { origin, ownSteps: isInList ? 1 : 0, assumedMethod: 'DeepCopy' });
  });
}
