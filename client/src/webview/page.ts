import { choicesKey, type View } from '../../../server/src/protocol/memory';
import type { ImageFormat } from '../panel/messages';
import { Canvas } from './canvas';
import {
  bindKeys,
  canvasCommands,
  exportCommand,
  overviewCommand,
  pickStartCommand,
  stepCommands,
  viewCommands,
} from './commands';
import { html } from './dom';
import { Drawer, panelPanes } from './drawer';
import { save } from './extension';
import { send } from './host';
import { captureImage } from './image';
import { mermaidNodes } from './mermaid-nodes';
import { StartButton } from './start-button';
import { Story } from './story';
import { Toolbar } from './toolbar';

/** The whole panel. Its parts always show the same step, and steps that come too fast to draw are skipped. */
export class Page {
  private readonly main = html('main');
  private readonly story = new Story();
  private readonly startButton = new StartButton();
  private readonly canvas: Canvas;
  private readonly toolbar: Toolbar;
  private readonly drawer: Drawer;
  private shown: View | undefined;
  private waiting: View | undefined;
  private problem: string | undefined;
  private drawing: Promise<void> = Promise.resolve();

  constructor(body: HTMLElement) {
    body.append(this.main);
    this.main.append(this.story.sentence);
    this.canvas = new Canvas(this.main, mermaidNodes);
    this.main.append(this.story.remarks);
    const buttons = [overviewCommand, ...viewCommands(this.canvas, () => this.tidy()), exportCommand];
    const commands = [...stepCommands, ...canvasCommands(this.canvas), ...buttons, pickStartCommand];
    this.toolbar = new Toolbar(buttons);
    this.drawer = new Drawer(panelPanes(commands));
    body.prepend(this.toolbar.element);
    this.toolbar.element.append(this.startButton.element);
    body.append(this.drawer.element);
    bindKeys(commands, () => !body.classList.contains('has-overview'));
    window.addEventListener('focus', () => {
      if (document.activeElement === body) this.canvas.element.focus();
    });
    // VS Code sets the theme's colours and fonts as variables on the root element.
    new MutationObserver(() => this.onThemeChange()).observe(document.documentElement, {
      attributeFilter: ['style'],
    });
  }

  show(view: View): void {
    this.waiting = view;
    this.problem = undefined;
    this.inTurn(() => this.drawWaiting());
  }

  showProblem(text: string): void {
    this.problem = text;
    this.inTurn(() => this.showStaleness());
  }

  capture(format: ImageFormat): void {
    this.inTurn(async () => {
      const { element, size } = this.canvas.drawing;
      send({
        type: 'captured',
        format,
        data: await captureImage(element, size, format, this.shown?.caveats ?? []),
      });
    });
  }

  private inTurn(task: () => Promise<void> | void): void {
    this.drawing = this.drawing.then(task).catch((error: unknown) => {
      send({ type: 'failed', text: error instanceof Error ? error.message : String(error) });
    });
  }

  private async drawWaiting(): Promise<void> {
    const view = this.waiting;
    if (!view) return;
    this.waiting = undefined;
    const isNewSubject =
      !this.shown ||
      choicesKey(this.shown.standpoint.subject) !== choicesKey(view.standpoint.subject) ||
      this.shown.start !== view.start;
    this.shown = view;
    save(view.standpoint);
    if (isNewSubject) this.canvas.reset();
    // These come first, since their height decides how much room the picture has.
    this.toolbar.show(view);
    this.startButton.show(view);
    this.drawer.show(view);
    this.story.showRemarks(view);
    await this.canvas.show(view.picture);
    this.story.showSentence(view);
    this.showStaleness();
    // The benchmark reads this.
    if (isNewSubject) performance.mark('picture drawn');
  }

  private showStaleness(): void {
    this.main.classList.toggle('stale', this.problem !== undefined);
    if (this.problem !== undefined) this.story.showProblem(this.problem, this.shown !== undefined);
  }

  private tidy(): void {
    this.inTurn(async () => {
      this.canvas.drawing.layout.forget();
      await this.redraw();
      this.canvas.viewport.fit(this.canvas.drawing.size);
    });
  }

  private onThemeChange(): void {
    this.inTurn(() => {
      this.canvas.drawing.drawer.forget();
      return this.redraw();
    });
  }

  private async redraw(): Promise<void> {
    if (this.shown) await this.canvas.show(this.shown.picture);
  }
}
