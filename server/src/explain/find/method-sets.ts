/** What `*T` can do and `T` cannot. */
import { MemoTable, remember } from '../../base/memo';
import { textOf } from '../../syntax/walk';
import type { Func } from '../../types/entity';
import { implementsInterface } from '../../types/members';
import { isVisibleFrom } from '../../types/names';
import { entitiesOf } from '../../types/package';
import { isInterface, kindOf } from '../../types/shape';
import type { NamedType, Type } from '../../types/type';
import { errorType, pointerTo } from '../../types/universe';
import type { Context } from '../../wording/context';
import type { SourcePackage } from '../../workspace/package';
import { type Claim, must } from '../claims/claim';
import { typeName } from './source';

/** A package's memos outlast only edits inside bodies, which change no method set. */
const claims = new MemoTable<SourcePackage, WeakMap<NamedType, { claim: Claim | undefined }>>();

export function methodSetClaim(context: Context, type: NamedType): Claim | undefined {
  const known = remember(claims, context.home.pkg, () => new WeakMap());
  return remember(known, type, () => ({ claim: compareMethodSets(context, type) })).claim;
}

function compareMethodSets(context: Context, type: NamedType): Claim | undefined {
  const pointerMethods = type.methods().filter(({ receiver }) => receiver?.type.kind === 'pointer');
  const methods = pointerMethods
    .filter((method) => isVisibleFrom(method, context.home.pkg))
    .map(({ name }) => name);
  if (methods.length === 0) return undefined;
  const pointer = pointerTo(type);
  const interfaces = candidatesFor(context, pointerMethods)
    .filter((iface) => implementsInterface(pointer, iface) && implementsInterface(type, iface) === false)
    .map((iface) => typeName(context, iface));
  if (pointerMethods.some(isStringMethod) && !interfaces.includes('Stringer')) {
    interfaces.push('fmt.Stringer');
  }
  const isAll = methods.length > 1 && pointerMethods.length === type.methods().length;
  return must({
    kind: 'pointerOnly',
    type: typeName(context, type),
    interfaces,
    methods: isAll ? [] : methods,
  });
}

/** `error`, and the interfaces of the user's package. Only those that spell out one of the methods are parsed. */
function candidatesFor({ home: { pkg } }: Context, methods: readonly Func[]): Type[] {
  const declarations = pkg.files.flatMap((file) =>
    file.declarations.filter((declaration) => {
      const text = declaration.keyword === 'type' ? textOf(file, declaration) : '';
      return text.includes('interface') && methods.some(({ name }) => text.includes(`${name}(`));
    }),
  );
  const declared = declarations
    .flatMap((declaration) => entitiesOf({ pkg, declaration }))
    .flatMap((entity) => (entity.kind === 'type' && isInterface(entity.type) ? [entity.type] : []));
  return [errorType, ...declared];
}

function isStringMethod({ name, type: { params, results } }: Func): boolean {
  const [result, other] = results;
  const returnsString = result?.type.kind === 'basic' && kindOf(result.type) === 'string' && !other;
  return name === 'String' && params.length === 0 && returnsString;
}
