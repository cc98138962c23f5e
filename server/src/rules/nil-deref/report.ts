import type { Fix } from '../../edit/fix';
import type { Value } from '../../ir/ir';
import { textOf } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { calleeCode, quote } from '../../wording/code';
import type { Report } from '../rule';
import { allocateFix } from '../shared/fixes/allocate';
import { expressionOf } from '../shared/fixing';
import { related } from '../shared/related';
import type { NilUse } from './detect';

export function reportOnNil(home: Home, { kind, node, reference, contents, call }: NilUse): Report {
  const embedded = unwrittenFields(reference);
  const name = referenceCode(home, reference);
  const causes = contents.atoms.flatMap((atom) => (atom.kind === 'nil' && atom.site ? [atom.site] : []));
  const expr = expressionOf(reference.node);
  const [doing, does] =
    kind === 'map' ? ['storing an entry in it', 'stores an entry in it'] : ['following it', 'follows it'];
  const outcome = call ? `${calleeCode(home, call)} panics when it ${does}` : `${doing} panics`;
  return {
    node,
    message: `${name} is nil here, so ${outcome}`,
    related: causes.map((cause) =>
      related(
        home,
        cause.node,
        cause.kind === 'binary' ? 'it is known to be nil by this test' : 'it is nil from here',
      ),
    ),
    fixes: (): Fix[] => (expr ? [allocateFix(home, expr, embedded)] : []),
  };
}

export function referenceCode(home: Home, reference: Value): string {
  const fields = unwrittenFields(reference).map((field) => field.name);
  return quote([textOf(home.declaration.file, reference.node), ...fields].join('.'));
}

/** The embedded fields that Go passes through by itself. They have the node of the operand before them. */
function unwrittenFields(reference: Value): Variable[] {
  const fields: Variable[] = [];
  let place = reference.kind === 'load' ? reference.place : undefined;
  while (place?.kind === 'field' && place.field.embedded && place.base.node === place.node) {
    fields.unshift(place.field);
    const { base } = place;
    place = base.kind === 'deref' && base.pointer.kind === 'load' ? base.pointer.place : base;
  }
  return fields;
}
