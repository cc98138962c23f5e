import { implementsInterface } from '../../types/members';
import type { Machine } from '../machine/machine';
import { Fault } from '../machine/signals';
import { StandIn } from '../memory/invented';
import type { Shape } from '../memory/shape';
import { Boxed, settled, Unknown, type Val, zeroOf } from '../memory/value';
import { ask, type Truth } from './symbolic';

/** Whether an interface that holds the first type passes an assertion to the second. */
export function conforms({ program }: Machine, held: Shape, wanted: Shape): boolean | undefined {
  if (wanted.kind === 'interface' && !wanted.model) {
    return implementsInterface(held.type, wanted.type, program.tester);
  }
  return held.isResolved && wanted.isResolved ? held.identity === wanted.identity : undefined;
}

/** The comma-ok form of an assertion to one type. */
export function prober(wanted: Shape): (operand: Val, machine: Machine) => [value: Val, ok: Truth] {
  const verdicts = new Map<Shape, boolean | undefined>();
  const keepsBox = wanted.kind === 'interface' && !wanted.model;
  return (operand, machine) => {
    if (operand === null) return [zeroOf(wanted), false];
    if (operand instanceof Unknown) return probeUnknown(machine, operand, wanted, keepsBox);
    if (operand instanceof Boxed) {
      if (!verdicts.has(operand.shape)) verdicts.set(operand.shape, conforms(machine, operand.shape, wanted));
      const verdict = verdicts.get(operand.shape);
      if (verdict === false) return [zeroOf(wanted), false];
      if (verdict) return [keepsBox ? operand : settled(operand.value), true];
    }
    return [machine.unknown(wanted), machine.unknown(machine.shapes.basic('bool'))];
  };
}

function probeUnknown(machine: Machine, operand: Unknown, wanted: Shape, keepsBox: boolean): [Val, Truth] {
  if (operand instanceof StandIn && keepsBox && conforms(machine, operand.shape, wanted)) {
    return [operand, true];
  }
  // A library only asks in order to take a short cut.
  if (operand instanceof StandIn && !machine.isShown) return [zeroOf(wanted), false];
  const value = new Unknown(wanted, operand.source);
  const ok = ask(machine, operand, 'is', wanted.identity, (outcome) => {
    if (!outcome) value.resolve(zeroOf(wanted), machine.now, true);
    else if (keepsBox) value.nonNil = operand.nonNil = true;
    else operand.resolve(new Boxed(wanted, value), machine.now, true);
  });
  return [ok === false ? zeroOf(wanted) : value, ok];
}

export function assertionFault(machine: Machine, from: Shape, operand: Val, wanted: Shape): Fault {
  const fault = (message: string): Fault =>
    new Fault(`interface conversion: ${message}`, 'TypeAssertionError');
  const toInterface = wanted.core.kind === 'interface';
  if (!(operand instanceof Boxed)) {
    return fault(`${toInterface ? 'interface' : from.name} is nil, not ${wanted.name}`);
  }
  const held = operand.shape;
  if (wanted.core.kind !== 'interface') {
    const note = held.name === wanted.name ? ' (types from different scopes)' : '';
    return fault(`${from.name} is ${held.name}, not ${wanted.name}${note}`);
  }
  const methods = wanted.core.methods.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const missing = methods.find((method) => {
    const only = machine.shapes.of({ ...EMPTY_INTERFACE, methods: [method] });
    return conforms(machine, held, only) !== true;
  });
  return fault(`${held.name} is not ${wanted.name}: missing method ${missing?.name ?? ''}`);
}

const EMPTY_INTERFACE = {
  kind: 'interface',
  terms: undefined,
  comparable: false,
  incomplete: false,
} as const;
