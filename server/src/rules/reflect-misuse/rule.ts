/**
 * Finds a call into `reflect` that must panic: fields of a pointer or an interface, `Elem` of a struct, or setting a copy.
 * Finds a `reflect.Value` that is given to `ValueOf` again. Both also in a helper of the module that takes `any`.
 * Sound because the value's type is known statically, through each step from `ValueOf` or `TypeOf`, and decides each
 * test of its kind on the way.
 * Leaves alone values whose type is known only at run time, code behind any other test of the value, and code that recovers.
 */
import type { Fix } from '../../edit/fix';
import { operationsOf } from '../../ir/visit';
import type { Home } from '../../types/entity';
import { hasUnknown, kindOf } from '../../types/shape';
import { calleeCode, code, quote, typeCode } from '../../wording/code';
import type { Report, Rule } from '../rule';
import { addAddressFix } from '../shared/fixes/address';
import { expressionOf, fixesFor } from '../shared/fixing';
import { related } from '../shared/related';
import { type HelperCall, type ReflectMisuse, reflectMisusesOf } from './detect';
import {
  addElemFix,
  followPointerFix,
  insideInterfaceFix,
  passContentsFix,
  settableValueFix,
  useValueItselfFix,
} from './fix';

export const reflectMisuse: Rule = {
  id: 'reflect-misuse',
  category: 'addresses',
  severity: 'warning',
  summary: 'A `reflect` method is called on a pointer where it needs the value, or the other way round',
  check({ cache, facts, home }) {
    return reflectMisusesOf(cache, facts).map((misuse) => reportOf(home, misuse));
  },
};

function reportOf(home: Home, misuse: ReflectMisuse): Report {
  const { kind, call, fn, method, through } = misuse;
  const { subject } = misuse.reflected;
  const { callee } = call.node;
  const name = callee.kind === 'SelectorExpr' ? callee.name : call.node;
  const where = through ? `inside ${calleeCode(home, through.call)}` : 'here';
  const message =
    kind === 'value of value'
      ? `${code(home, subject.node)} is a \`reflect.Value\` already, so \`ValueOf\` ${where} describes that wrapper, and not what it holds`
      : `${quote(method)} panics ${where}: ${reason(home, misuse)}`;
  const passed = related(home, subject.node, `${code(home, subject.node)} is passed here`);
  return {
    node: through?.call.node ?? name,
    message,
    related: through ? [passed, related(fn.home, name, `${quote(method)} is called on it here`)] : [passed],
    fixes: through ? fixesThrough(home, misuse, through) : fixesOf(home, misuse),
  };
}

function reason(home: Home, { kind, reflected: { types, subject } }: ReflectMisuse): string {
  const [type = subject.type] = types;
  const described = (noun: string): string =>
    hasUnknown(type) ? `a ${noun}` : `the ${noun} ${typeCode(home, type)}`;
  if (kind === 'fields of pointer') return `it needs a struct, and this is ${described('pointer')}`;
  if (kind === 'fields of interface') {
    return `it needs a struct, and this is an interface, not what that holds`;
  }
  if (kind === 'elem of struct') return `it needs a pointer, and this is ${described('struct')}`;
  return `\`reflect\` has only a copy of ${code(home, subject.node)}, which cannot be set`;
}

function fixesOf(home: Home, { kind, call, reflected }: ReflectMisuse): () => Fix[] {
  const { start, subject, types } = reflected;
  const isSubject = types[0] === subject.type;
  const operand = call.args[0]?.node;
  if (kind === 'value of value') return () => [useValueItselfFix(home, call.node)];
  if (kind === 'fields of interface') return () => [insideInterfaceFix(home, start.node)];
  if (kind === 'elem of struct') {
    return fixesFor(isSubject ? subject.node : undefined, (value) => addAddressFix(home, value));
  }
  if (kind === 'fields of pointer' || (isSubject && kindOf(subject.type) === 'pointer')) {
    return fixesFor(operand, (value) => addElemFix(home, value));
  }
  return () => [settableValueFix(home, start.node)];
}

function fixesThrough(home: Home, misuse: ReflectMisuse, through: HelperCall): () => Fix[] {
  const { kind, fn, reflected } = misuse;
  const { start, subject, types } = reflected;
  const isArgument = through.call.args.some((arg) => arg.kind === 'box' && arg.operand === subject);
  const argument = isArgument ? expressionOf(subject.node) : undefined;
  if (!argument || kind === 'fields of interface') return () => [];
  if (kind === 'value of value') return () => [passContentsFix(home, argument)];
  const isPointer = kindOf(subject.type) === 'pointer';
  if (!isPointer && through.followsPointer) return () => [addAddressFix(home, argument)];
  const isOfSubject = kind === 'set of copy' || types[0] === subject.type;
  const canFollow = isOfSubject && operationsOf(fn).includes(start);
  return () => (canFollow ? [followPointerFix(home, argument, fn.home, start.node)] : []);
}
