/** What `*T` can do and `T` cannot. */
import { MemoTable, remember } from '../base/memo';
import { textOf } from '../syntax/walk';
import type { Func } from '../types/entity';
import { implementsInterface } from '../types/members';
import { isVisibleFrom } from '../types/names';
import { entitiesOf } from '../types/package';
import { isInterface, kindOf } from '../types/shape';
import type { NamedType, Type } from '../types/type';
import { errorType, pointerTo } from '../types/universe';
import { quote, typeCode } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { listOf, verb } from '../wording/words';
import type { SourcePackage } from '../workspace/package';

/** Only an edit inside a body leaves a package in place, and that changes no method set. */
const sentences = new MemoTable<SourcePackage, WeakMap<NamedType, { text: Remark }>>();

export function methodSetSentence(context: Context, type: NamedType): Remark {
  const known = remember(sentences, context.home.pkg, () => new WeakMap());
  return remember(known, type, () => ({ text: compareMethodSets(context, type) })).text;
}

function compareMethodSets(context: Context, type: NamedType): Remark {
  const { home } = context;
  const pointerMethods = type.methods().filter(({ receiver }) => receiver?.type.kind === 'pointer');
  if (pointerMethods.length === 0) return undefined;
  const pointer = pointerTo(type);
  const names = candidatesFor(context, pointerMethods)
    .filter((iface) => implementsInterface(pointer, iface) && implementsInterface(type, iface) === false)
    .map((iface) => typeCode(home, iface));
  if (pointerMethods.some(isStringMethod) && !names.includes('`Stringer`')) names.push('`fmt.Stringer`');
  const [pointerName, valueName] = [typeCode(home, pointer), typeCode(home, type)];
  if (names.length > 0) return `${pointerName} implements ${listOf(names)}; ${valueName} does not.`;
  const methods = pointerMethods
    .filter((method) => isVisibleFrom(method, home.pkg))
    .map(({ name }) => quote(name));
  if (methods.length === 0) return undefined;
  if (methods.length > 1 && pointerMethods.length === type.methods().length) {
    return `Its methods need a ${pointerName}.`;
  }
  return `${listOf(methods)} ${verb('need', methods.length)} a ${pointerName}.`;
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
