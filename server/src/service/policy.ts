import leven from 'leven';
import * as v from 'valibot';
import { rules } from '../rules/catalogue';
import type { Finding, Severity } from '../rules/finding';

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
  return rules.some((rule) => rule.id === id);
}

export function resemblesRuleId(word: string): boolean {
  return rules.some((rule) => leven(word, rule.id) <= 2);
}

export function unknownRuleMessage(id: string): string {
  const nearest = rules.reduce((best, rule) => (distance(id, rule.id) < distance(id, best.id) ? rule : best));
  return `unknown rule "${id}"; did you mean "${nearest.id}"?`;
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
  const usual = rules.find((rule) => rule.id === finding.rule)?.severity;
  return chosen === usual ? finding.severity : chosen;
}

/** Whether the rules that give hints have to run at all. */
export function needsHintRules(policy: Policy): boolean {
  return (
    policy.hints || rules.some((rule) => rule.severity === 'hint' && policy.rules[rule.id] === 'warning')
  );
}
