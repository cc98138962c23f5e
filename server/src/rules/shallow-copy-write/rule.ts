/**
 * Finds a write into a slice or map that a copied struct, or a clone, still shares with an original that is used
 * again, and (as a warning) a change to a copy of a `big.Int` or a `bytes.Buffer`.
 * Sound because the field was not replaced after the copy, so both refer to the same memory. For a slice or a map
 * that may be meant, so it is a hint. A number or a buffer is left corrupt, which nobody means.
 * Leaves alone a field that was given its own slice or map, an original that is still zero, and one that is not used
 * again.
 */
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { code, nameOf, partCode, typeCode } from '../../wording/code';
import type { Report, Rule, Subject } from '../rule';
import { fixesFor } from '../shared/fixing';
import { related, relatedAt } from '../shared/related';
import { innerWritesOf } from './clones';
import { shallowWritesOf } from './detect';
import { cloneFieldFix } from './fix';
import { cloneInnerFix, ownStorageFix } from './real-copy';
import { storageWritesOf } from './storage';

const USED_AGAIN = 'the original is used again here';

export const shallowCopyWrite: Rule = {
  id: 'shallow-copy-write',
  category: 'aliasing',
  severity: 'hint',
  alsoWarns: true,
  summary: 'A map or slice inside a copied struct is written, which changes the original too',
  check: (subject) => [...inStorage(subject), ...inStructs(subject), ...inClones(subject)],
};

function inStructs({ facts, home }: Subject): Report[] {
  return shallowWritesOf(facts).map(({ write, local, origin, shared, use }) => ({
    node: write.node,
    message: `this changes ${code(home, origin.source.node)} too: ${nameOf(local)} is a copy of it, but ${code(home, shared.node)} is still ${sharingOf(shared.type)}`,
    related: [
      related(home, origin.write.node, `${nameOf(local)} is copied here`),
      related(home, use.node, USED_AGAIN),
    ],
    fixes: fixesFor(shared.node, (field) => cloneFieldFix(home, field)),
  }));
}

function inClones({ facts, home }: Subject): Report[] {
  return innerWritesOf(facts).map((inner) => {
    const { write, call, original, shared, use } = inner;
    const part =
      shared.node.kind === 'IndexExpr' || shared.node.kind === 'SelectorExpr'
        ? code(home, shared.node)
        : 'each element';
    return {
      node: write.node,
      message: `this changes ${code(home, original.node)} too: ${code(home, call.node)} copies one level only, so ${part} is still ${sharingOf(shared.type)}`,
      related: [
        related(home, call.node, 'the clone is made here'),
        ...(use ? [related(home, use.node, USED_AGAIN)] : []),
      ],
      fixes: () => [cloneInnerFix(home, inner)],
    };
  });
}

function inStorage({ cache, facts, home }: Subject): Report[] {
  return storageWritesOf(cache, facts).map((found) => {
    const { change, local, origin, cell, type, isBuffer, use } = found;
    const original =
      'source' in origin && origin.kind !== 'range' ? code(home, origin.source.node) : 'the original';
    const copying = 'write' in origin ? origin.write.node : local.variable?.ident;
    return {
      node: change.node,
      severity: 'warning',
      message: `this can corrupt ${original}: ${partCode(local, cell)} is a copy of a ${typeCode(home, type)}, and the two still share their ${isBuffer ? 'bytes' : 'digits'}`,
      related: [
        ...(copying ? [related(home, copying, `${nameOf(local)} is copied here`)] : []),
        ...(use ? [relatedAt(use, USED_AGAIN)] : []),
      ],
      fixes: () => [ownStorageFix(home, found)],
    };
  });
}

function sharingOf(type: Type): string {
  return kindOf(type) === 'map' ? 'the same map' : 'on the same array';
}
