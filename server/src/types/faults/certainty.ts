/** When a "no" from the types is the compiler's too. These run only on code that looks wrong, and may be slow. */
import type { SourceFile } from '../../syntax/source';
import { assignable } from '../assignable';
import type { Func, Home, TypeName } from '../entity';
import { hasMethod, holdersOf, isInMethodSet, lookupMember } from '../members';
import { constraintOf, hasUnknown, isInterface, underlying } from '../shape';
import { typeText } from '../text';
import type { StructType, Type } from '../type';

/** A generic function counts as unknown, and so does a type parameter whose constraint lists types. */
export function isKnown(type: Type): boolean {
  if (type.kind === 'tuple') return false;
  if (type.kind === 'typeparam') return !constraintOf(type).terms && !constraintOf(type).incomplete;
  return !(type.kind === 'func' && type.typeParams.length > 0) && !hasUnknown(type);
}

export function cannotAssign(home: Home, from: Type, to: Type): boolean {
  if (assignable(from, to) !== false || !surelyDiffer(from, to)) return false;
  return !isInterface(to) || unmetMethod(home, from, to) !== undefined;
}

/** For two types that are not identical. */
export function surelyDiffer(a: Type, b: Type): boolean {
  if (!isKnown(a) || !isKnown(b) || fullText(a) === fullText(b)) return false;
  const shapes = [underlying(a), underlying(b)] as const;
  return shapes[0].kind !== shapes[1].kind || !shapes.some(hasUnknown);
}

/** A method of the interface that the type lacks, has with another signature, or has only on its pointer. */
export function unmetMethod(home: Home, type: Type, iface: Type): Func | undefined {
  const shape = underlying(iface);
  if (shape.kind !== 'interface') return undefined;
  return shape.methods.find((method) => {
    if (hasMethod(type, method) !== false) return false;
    const own = lookupMember(type, method.name, method.home?.pkg);
    if (!own) return surelyLacks(home, type, method.name);
    if (own.kind === 'field') return true;
    if (!isInMethodSet(type, own)) return true;
    return surelyDiffer(own.signature, method.type) && !own.method.home?.declaration.hasErrors();
  });
}

/** For a name that selects nothing. One that is only ambiguous or unexported is not lacking. */
export function surelyLacks(home: Home, type: Type, name: string): boolean {
  return isKnown(type) && !holdersOf(type).some((holder) => mayHave(home, holder, name));
}

export function hasAllFields({ fields }: StructType): boolean {
  return fields.every(({ name, home }) => name !== '' && !home?.declaration.hasErrors());
}

function mayHave(home: Home, type: Type, name: string): boolean {
  const shape = underlying(type);
  if (shape.kind !== 'struct' && !isKnown(type)) return true;
  if (
    shape.kind === 'struct' &&
    (!hasAllFields(shape) || shape.fields.some((field) => field.name === name))
  ) {
    return true;
  }
  if (type.kind !== 'named') return false;
  // Asking the type, with its tests, also has it replaced when such a method comes or goes.
  return type.method(name, type.entity.home?.pkg) !== undefined || mayDeclareMore(home, type.entity, name);
}

function mayDeclareMore(user: Home, { home, name: typeName }: TypeName, name: string): boolean {
  if (!home) return false;
  const { pkg, declaration } = home;
  const isOlderGo =
    pkg.origin === 'standard' &&
    pkg.goVersionOf(declaration.file) < user.pkg.goVersionOf(user.declaration.file);
  const isPartial = declaration.hasErrors() || isFragment(declaration.file);
  if (isOlderGo || isPartial || pkg.hasVariantOf(name) || pkg.hasVariantOf(typeName)) return true;
  return [...pkg.files, ...pkg.testFiles()].some(({ declarations }) =>
    declarations.some(({ receiverName, names }) => receiverName === typeName && names.includes(name)),
  );
}

/** Pasted code leaves things out, such as methods, and the function that its statements belong to. */
export function isFragment(file: SourceFile): boolean {
  return file.packageName === undefined;
}

/** One package can be loaded twice, as for its tests, so types that are spelt alike may be the same. */
function fullText(type: Type): string {
  return typeText(type, undefined, ({ home, name }) => `${home?.pkg.importPath}.${name}`);
}
