import type { Move } from '../../../../server/src/protocol/memory';
import type { Recording } from '../../../../server/src/protocol/recording';
import type { ToExtension } from '../../panel/messages';
import { Canvas } from '../canvas';
import { bindKeys, canvasCommands, type Command, stepCommands, viewCommands } from '../commands';
import { html, scrollWithin, sentenceNodes } from '../dom';
import { Drawer, readingPanes } from '../drawer';
import { connect } from '../host';
import { outputPane } from '../panes';
import { Story } from '../story';
import { Toolbar } from '../toolbar';
import { plainNodes, settleNodes } from './plain-nodes';
import { Playhead } from './playhead';
import { Source } from './source';

/** An exported page: the panel's parts beside the source. It answers them from a recording. */
export class Player {
  private readonly playhead: Playhead;
  private readonly story = new Story();
  private readonly source: Source;
  private readonly output = html('div', { class: 'pane' });
  private readonly canvas: Canvas;
  private readonly toolbar: Toolbar;
  private readonly drawer: Drawer;
  private drawing: Promise<void>;

  constructor(body: HTMLElement, recording: Recording) {
    connect((message) => this.receive(message));
    this.playhead = new Playhead(recording);
    this.source = new Source(recording.listings);
    const memory = html('div', { class: 'memory' }, this.story.sentence);
    const printed = html('section', { class: 'printout' }, html('h2', {}, 'Output'), this.output);
    printed.hidden = !recording.steps.some(({ view }) => view.prints);
    body.append(html('main', { class: 'player' }, this.source.element, memory, printed));
    this.canvas = new Canvas(memory, plainNodes);
    memory.append(this.story.remarks);
    // Panzoom sets its first position in a timer, which would undo that of a picture drawn before.
    this.drawing = new Promise((resolve) => setTimeout(resolve));

    const buttons = viewCommands(this.canvas, () => this.tidy());
    const commands = [...stepCommands, ...this.clickerCommands(), ...canvasCommands(this.canvas), ...buttons];
    this.toolbar = new Toolbar(buttons, this.playhead.stops);
    this.drawer = new Drawer(readingPanes(commands));
    for (const sentence of [recording.inputs, this.playhead.omission()].filter(({ length }) => length > 0)) {
      this.toolbar.element.append(html('p', { class: 'preface' }, ...sentenceNodes(sentence)));
    }
    body.prepend(this.toolbar.element);
    body.append(this.drawer.element);
    bindKeys(commands);
  }

  move(move: Move): void {
    this.playhead.move(move);
    this.inTurn(() => this.draw());
  }

  /** These are the keys that a presenter's remote control sends. */
  private clickerCommands(): Command[] {
    return [
      { label: 'Previous step', key: 'PageUp', run: () => this.move({ to: 'previous' }) },
      { label: 'Next step', key: 'PageDown', run: () => this.move({ to: 'next' }) },
    ];
  }

  private receive(message: ToExtension): void {
    if (message.type === 'move') this.move(message.move);
    else if (message.type === 'unfold') this.say('What is folded here is not in this page.');
    else if (message.type === 'reveal' && !this.source.reveal(message.position)) {
      this.say(`It comes from line ${message.position.line} of ${message.position.path}.`);
    }
  }

  private say(notice: string): void {
    this.playhead.say(notice);
    this.story.showRemarks(this.playhead.current().view);
  }

  private tidy(): void {
    this.inTurn(async () => {
      this.canvas.reset();
      await this.draw();
      this.canvas.viewport.fit(this.canvas.drawing.size);
    });
  }

  private inTurn(task: () => Promise<void>): void {
    this.drawing = this.drawing.then(task).catch((error: unknown) => {
      this.story.showProblem(`This step could not be drawn: ${String(error)}`, false);
    });
  }

  private async draw(): Promise<void> {
    const step = this.playhead.current();
    const { view } = step;
    // These come first, since their height decides how much room the picture has.
    this.toolbar.show(view);
    this.drawer.show(view);
    this.story.showRemarks(view);
    this.output.replaceChildren(outputPane(view));
    const end = this.output.querySelector('.current');
    if (end?.parentElement) scrollWithin(end.parentElement, end);
    this.source.show(step);
    await this.canvas.show(view.picture);
    settleNodes(this.canvas.drawing.element);
    this.story.showSentence(view);
  }
}
