import { hasWrittenType, variableGiven } from '../../edit/assignments';
import { buildFix } from '../../edit/build';
import { expectedTypeOf } from '../../edit/expected-type';
import type { Fix } from '../../edit/fix';
import { canUseNew, pointToCopy } from '../../edit/new-copy';
import { holderOf, isMapEntry } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { useAsValue } from '../../edit/retype';
import { calleeOf, callOf } from '../../edit/signature/callable';
import { type Site, siteOf } from '../../edit/site';
import { storeBack } from '../../edit/store-back';
import { writesThrough } from '../../edit/writes';
import type { FactCache } from '../../flow/cache';
import { summaryOf } from '../../flow/facts';
import { functionAt } from '../../ir/functions';
import type { CallExpr, Expr, Node, UnaryExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { coreType } from '../../types/shape';
import { updateEntryFix } from './update-entry';

/**
 * Mends an `&` before something that has no address. A pointer to a copy will do, unless the code
 * writes through it: a map's entry then has to be stored back, and an interface has to hold a pointer.
 */
export function missingAddressFix(cache: FactCache, home: Home, address: UnaryExpr): Fix {
  const site = siteOf(home);
  const { operand } = address;
  const holder = holderOf(site, operand);
  if (!isMapEntry(site, holder) && holder.kind !== 'TypeAssertExpr') return newCopyFix(home, address);
  const pointer = variableGiven(site, address);
  const writes = pointer ? writesVia(cache, site, pointer) : [];
  const isWrittenAtOnce = callThatWrites(cache, site, address) !== undefined;
  if (holder.kind === 'TypeAssertExpr') {
    const { title } = newCopyFix(home, address);
    const disabled = `the write would go to that copy, and never reach the value in ${site.quote(holder.operand)}`;
    const advice = `Put a \`*${site.text(holder.type)}\` into the interface, and assert that type.`;
    return isWrittenAtOnce || writes.length > 0 ? { title, disabled, advice } : newCopyFix(home, address);
  }
  if (isWrittenAtOnce) return updateEntryFix(home, operand);
  if (!pointer || writes.length === 0) return newCopyFix(home, address);
  return buildFix(
    `Make \`${pointer.name}\` a copy of ${site.quote(operand)}, and store it back`,
    (change) => {
      const declarer = pointer.ident && site.parentOf(pointer.ident);
      if (declarer !== site.parentOf(address) || hasWrittenType(declarer)) {
        refuse(`\`${pointer.name}\` is declared as a pointer`);
      }
      change.remove(site, address.start, address.start + 1);
      useAsValue(change, site, pointer);
      storeBack(change, site, pointer, unparen(operand), writes);
    },
  );
}

function writesVia(cache: FactCache, site: Site, pointer: Variable): Node[] {
  const assignments = writesThrough(site, pointer).filter(({ assigns }) => assigns);
  const calls = site.usesOf(pointer).flatMap((use) => callThatWrites(cache, site, use) ?? []);
  return [...assignments.map(({ node }) => node), ...calls];
}

/** The call that has the pointer as its receiver or an argument, if that is known to write through it. */
function callThatWrites(cache: FactCache, site: Site, pointer: Expr): CallExpr | undefined {
  const { outer, parent } = site.contextOf(pointer);
  const call = parent?.kind === 'SelectorExpr' ? callOf(site, parent) : parent;
  if (call?.kind !== 'CallExpr') return undefined;
  const callee = calleeOf(site, call);
  const caller = functionAt(site.pkg, site.file, call.start);
  if (!callee || !caller) return undefined;

  const input = Math.min(call.args.indexOf(outer), callee.type.params.length - 1) + (callee.receiver ? 1 : 0);
  const writes = summaryOf(cache, caller, callee)?.effects.some((effect) => {
    const isWrite = effect.kind === 'write' || (effect.kind === 'signal' && effect.signal === 'fill');
    return isWrite && effect.path.input === input;
  });
  return writes ? call : undefined;
}

/** `&f()` becomes `new(f())`, or before Go 1.26 the address of a new variable. */
export function newCopyFix(home: Home, address: UnaryExpr): Fix {
  const site = siteOf(home);
  const { operand } = address;
  const means = canUseNew(site, address.start) ? 'with `new`' : 'in a variable';
  return buildFix(`Point to a copy of ${site.quote(operand)}, ${means}`, (change) => {
    const expected = expectedTypeOf(site, address);
    const pointer = expected && coreType(expected);
    const isConstant = site.info.constantOf(operand) !== undefined;
    change.remove(site, address.start, address.start + 1);
    pointToCopy(
      change,
      site,
      operand,
      isConstant && pointer?.kind === 'pointer' ? pointer.element : undefined,
    );
  });
}
