// Times the memory panel in a real editor. docs/performance.md has the command and the figures.
import { availableParallelism, loadavg } from 'node:os';
import { startEditor } from '../editor/harness';
import { clickWord, runCommand, webview } from '../editor/workbench';
import { goMod } from '../support/folder';

const openings = 7;
const steps = 60;
const settleMs = 10_000;

/** Six lists of five nodes. Each step of the last loop writes to a node or moves a pointer. */
const program = `package main

type Node struct {
	value int
	next  *Node
}

func main() {
	var a, b, c, d, e, f *Node
	for i := range 5 {
		a, b, c = &Node{i, a}, &Node{i, b}, &Node{i, c}
		d, e, f = &Node{i, d}, &Node{i, e}, &Node{i, f}
	}
	total := 0
	for range 100 {
		for n := a; n != nil; n = n.next {
			n.value++
			total += n.value
		}
	}
}
`;

function report(what: string, times: number[]): void {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number) => Math.round(sorted[Math.ceil(share * sorted.length) - 1]);
  console.log(
    `${what}: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, first ${Math.round(times[0])} ms (${times.length} runs)`,
  );
}

async function main(): Promise<void> {
  const editor = await startEditor({ files: { 'go.mod': goMod, 'main.go': program } });
  const { page } = editor;
  try {
    await editor.open('main.go');
    await page.locator('.codelens-decoration', { hasText: 'Show memory' }).waitFor();
    // A new window goes on starting for some seconds, on the same cores.
    await page.waitForTimeout(settleMs);

    const firstPictures: number[] = [];
    const pageStarts: number[] = [];
    for (let run = 0; run < openings; run++) {
      await clickWord(page, 'total', 'total := 0');
      if (run > 0) await runCommand(page, 'View: Close Editors in Other Groups');
      await page.locator('iframe.webview').waitFor({ state: 'detached' });
      await clickWord(page, 'total', 'total := 0');
      const start = Date.now();
      await page.keyboard.press('Shift+Alt+m');
      await webview(page).locator('.sentence .line').waitFor();
      const [pageStart, drawnAfter] = await webview(page)
        .locator('body')
        .evaluate(() => [performance.timeOrigin, performance.getEntriesByName('picture drawn')[0].startTime]);
      firstPictures.push(pageStart + drawnAfter - start);
      pageStarts.push(pageStart - start);
    }
    report('from the command to the first picture', firstPictures);
    report("of which VS Code takes, before the panel's page starts", pageStarts);

    const canvas = webview(page).locator('.canvas');
    await canvas.focus();
    const stepTimes: number[] = [];
    for (let run = 0; run < steps; run++) stepTimes.push(await canvas.evaluate(timeOneStep));
    report(`a step with ${await webview(page).locator('g.node').count()} boxes`, stepTimes);
    console.log(`load average ${loadavg()[0].toFixed(1)} on ${availableParallelism()} cores`);
  } finally {
    await editor.stop();
  }
}

/** From the key, through the extension and the server, to the frame that shows the next step. */
function timeOneStep(canvas: Element): Promise<number> {
  return new Promise((resolve) => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.querySelector('.sentence')!, { childList: true });
    canvas.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight', bubbles: true }));
  });
}

void main();
