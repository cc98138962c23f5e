import { readRulePage } from '../host/rule-pages';
import { rules } from '../rules/catalogue';
import { unknownRuleMessage } from '../service/policy';
import { InputError } from '../workspace/errors';
import { colours } from './colours';
import { print, printJson } from './output';

export function showRules(id: string | undefined, format: 'text' | 'json'): void {
  if (id === undefined) listRules(format);
  else explainRule(id, format);
}

function listRules(format: 'text' | 'json'): void {
  if (format === 'json') {
    printJson(rules.map(({ id, severity, summary }) => ({ id, severity, summary })));
    return;
  }
  const width = Math.max(...rules.map(({ id }) => id.length));
  print(
    rules.map(({ id, severity, summary }) =>
      [colours.bold(id.padEnd(width)), severity.padEnd('warning'.length), summary].join('  '),
    ),
  );
}

function explainRule(id: string, format: 'text' | 'json'): void {
  const rule = rules.find((candidate) => candidate.id === id);
  if (!rule) throw new InputError(unknownRuleMessage(id));
  const page = readRulePage(id);
  if (format === 'json') printJson({ id, severity: rule.severity, summary: rule.summary, page });
  else print([page.trimEnd()]);
}
