import leven from 'leven';
import * as v from 'valibot';
import type { Finding, Severity } from '../rules/finding';
import { usualLevels } from '../rules/levels';

export type RuleLevel = Severity | 'off';

/** What the user wants to be told. */
export interface Policy {
  /** Only the rules that the user has named. */
  readonly rules: Readonly<Record<string, RuleLevel>>;
  readonly largeCopyBytes: number;
  readonly hints: boolean;
  /** The path of the findings that are accepted for now. False overrides a project file that names one. */
  readonly baseline?: string | false | undefined;
}

const ruleIds = [...usualLevels.keys()];

export const defaultPolicy: Policy = { rules: {}, largeCopyBytes: 256, hints: true };

export const ruleLevelsSchema = v.record(
  v.pipe(
    v.string(),
    v.check(isRuleId, (issue) => unknownRuleMessage(issue.input)),
  ),
  v.picklist(
    ['off', 'hint', 'warning'],
    (issue) => `a level is "off", "hint" or "warning", not ${issue.received}`,
  ),
  'expected an object that maps rule ids to levels',
);

const byteCountMessage = 'expected a whole number of bytes above 0';
export const byteCountSchema = v.pipe(
  v.number(byteCountMessage),
  v.check((bytes) => Number.isInteger(bytes) && bytes > 0, byteCountMessage),
);

export function isRuleId(id: string): boolean {
  return usualLevels.has(id);
}

export function resemblesRuleId(word: string): boolean {
  return ruleIds.some((id) => leven(word, id) <= 2);
}

export function unknownRuleMessage(id: string): string {
  const nearest = ruleIds.reduce((best, each) => (distance(id, each) < distance(id, best) ? each : best));
  return `unknown rule "${id}"; did you mean "${nearest}"?`;
}

/** A part of an id, such as `receiver-write`, is nearer to it than any misspelling. */
function distance(typed: string, id: string): number {
  return id.includes(typed) ? 0 : leven(typed, id);
}

/** The finding at the level that the user chose, or undefined if they do not want it. */
export function applyPolicy(policy: Policy, finding: Finding): Finding | undefined {
  const level = levelOf(policy, finding);
  if (level === 'off' || (level === 'hint' && !policy.hints)) return undefined;
  return level === finding.severity ? finding : { ...finding, severity: level, fixes: () => finding.fixes() };
}

/** A warning rule may give its milder cases as hints. Naming its usual level leaves those hints. */
function levelOf(policy: Policy, finding: Finding): RuleLevel {
  const chosen = policy.rules[finding.rule];
  if (chosen === undefined) return finding.severity;
  return chosen === usualLevels.get(finding.rule) ? finding.severity : chosen;
}

/** Whether the rules that give hints have to run at all. */
export function needsHintRules(policy: Policy): boolean {
  return (
    policy.hints || ruleIds.some((id) => usualLevels.get(id) === 'hint' && policy.rules[id] === 'warning')
  );
}
