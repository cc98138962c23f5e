// An exported page in Chromium, opened from a file as its reader opens it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type axeCore from 'axe-core';
import type { Page } from 'playwright-core';
import { root } from '../../scripts/lib/project.mjs';
import { htmlOf } from '../../server/src/diagram/html';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { makeFolder } from '../support/folder';
import { recorded } from '../support/recording';
import type { BarePanel } from './bare-panel';

declare const axe: typeof axeCore;

export interface ExportedPage {
  page: Page;
  /** A page that has it in a sandboxed frame, far below the top. */
  courseAddress: string;
  /** The names of the files that were asked for. */
  requests: string[];
  /** Page errors, and violations of the content security policy. */
  faults: string[];
}

const course = `<div style="height: 200vh"></div>
<iframe sandbox="allow-scripts" src="page.html#step=3" width="600" height="500"></iframe>`;

/** Needs dist/player.html. It uses the panel's browser, to spare starting another. */
export async function openExportedPage(panel: BarePanel, program: string): Promise<ExportedPage> {
  const { name, text } = recorded(new Service((await fixture(program)).workspace), 'main');
  const template = readFileSync(join(root, 'dist/player.html'), 'utf8');
  const folder = makeFolder({ 'page.html': htmlOf(template, name, text), 'course.html': course });
  const addressOf = (file: string) => pathToFileURL(join(folder, file)).href;
  const page = await panel.page
    .context()
    .browser()!
    .newPage({ viewport: { width: 1280, height: 720 } });
  const requests: string[] = [];
  const faults: string[] = [];
  page.on('request', (request) => requests.push(request.url().replace(/^file:.*\//, '')));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.goto(addressOf('page.html'));
  await page.locator('.sentence .line').waitFor();
  return { page, courseAddress: addressOf('course.html'), requests, faults };
}

export async function axeFaults(page: Page): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) {
    await page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
  }
  const { violations } = await page.evaluate(() => axe.run({ preload: false, resultTypes: ['violations'] }));
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
}
