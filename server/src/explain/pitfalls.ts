/** The rule whose page tells of the mistake that a claim comes close to. */
import type { Claim } from './claims/claim';

export function pitfallOf(claim: Claim): string | undefined {
  switch (claim.kind) {
    case 'rangesOverCopy':
      return 'range-array-copy';
    case 'defers':
      return claim.evaluated.length > 0 ? 'early-defer-value' : undefined;
    case 'boundMethod':
      return claim.isCopy ? 'early-defer-value' : undefined;
    case 'races':
      return 'captured-write';
    case 'guarded':
      return claim.writes && claim.how === 'none' ? 'captured-write' : undefined;
    case 'outOfRange':
      return 'past-length';
    case 'copiesElements':
      return claim.count === 0 ? 'empty-copy' : undefined;
    case 'appends':
      return claim.how === 'closeGap' ? 'delete-in-range' : undefined;
    default:
      return undefined;
  }
}
