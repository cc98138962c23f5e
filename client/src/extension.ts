import * as vscode from 'vscode';
import { registerAliases } from './aliases';
import { registerChanges } from './changes';
import { registerCommands } from './commands';
import { registerFixLink } from './fix-link';
import { PointeeClient } from './language-client';
import { registerLessons } from './lessons';
import { showNotices } from './notices';
import { registerPanel } from './panel/register';
import { ProblemList } from './problem-list';
import { registerRulePages } from './rule-pages';
import { showStatus } from './status';
import { openTourIfRequested } from './tour';
import { registerTurnOffRule } from './turn-off-rule';
import { reportVisibleCode } from './visible-code';

let client: PointeeClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const problems = new ProblemList();
  client = new PointeeClient(context, problems);
  context.subscriptions.push(problems, problems.clearWhenStopped(client));
  showStatus(context, client);
  showNotices(context, client);
  registerCommands(context, client);
  registerRulePages(context);
  registerPanel(context, client);
  registerLessons(context);
  registerAliases(context, client);
  registerChanges(context, client);
  reportVisibleCode(context, client);
  registerFixLink(context);
  registerTurnOffRule(context);
  await Promise.all([client.start(), openTourIfRequested()]);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
