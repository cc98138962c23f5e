import type { Caveat, Fix } from './fix';

export function changes(consequence: string): Caveat {
  return { isCertain: true, consequence };
}

export function mayChange(consequence: string): Caveat {
  return { isCertain: false, consequence };
}

export function titleWith(action: string, caveat: Caveat | undefined): string {
  const verb = caveat?.isCertain ? 'changes' : 'may change';
  return caveat ? `${action} (${verb} behaviour: ${caveat.consequence})` : action;
}

/** The fix is then on offer, but never preferred. A title has room for one caveat, so the first stays. */
export function withCaveat(fix: Fix, caveat: Caveat | undefined): Fix {
  if (!caveat || 'disabled' in fix || fix.caveat) return fix;
  return { ...fix, title: titleWith(fix.title, caveat), caveat };
}
