import Panzoom, { type PanzoomObject } from '@panzoom/panzoom';
import { html } from './dom';
import { bottomOf, clamp, type Point, type Rect, rightOf, type Size } from './geometry';

const scales = {
  least: 0.1,
  most: 4,
  /** Below this, text is hard to read, so a larger picture is panned instead unless the user asks to fit it. */
  legible: 0.8,
  /** It zooms back in only for this much gain, so that it does not pulse from step to step. */
  worthGrowing: 1.2,
  step: 1.25,
};

const margin = 24;

/** Pans and zooms the picture. It keeps the picture fitted until the user takes over. */
export class Viewport {
  readonly element = html('div', { class: 'viewport' });
  private readonly panzoom: PanzoomObject;
  /** How far it zooms out by itself to fit a picture. Undefined once the user has chosen a zoom. */
  private leastAutomaticScale: number | undefined = scales.legible;
  /** As it was when the picture was last positioned. */
  private size: Size = { width: 1, height: 1 };

  /** Panzoom needs the elements to be in the document, so this adds itself to `parent`. */
  constructor(parent: HTMLElement, content: Element) {
    const surface = html('div', { class: 'surface' }, content);
    this.element.append(surface);
    parent.append(this.element);
    this.panzoom = Panzoom(surface, {
      canvas: true,
      cursor: 'grab',
      minScale: scales.least,
      maxScale: scales.most,
      handleStartEvent: () => parent.focus({ preventScroll: true }),
    });
    this.element.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    new ResizeObserver(() => this.measure()).observe(this.element);
  }

  /** In the picture's units. */
  room(): Size {
    this.measure();
    const { width, height } = this.size;
    return { width: width / scales.legible, height: height / scales.legible };
  }

  /** Call after each new picture. */
  follow(picture: Size, interest: Rect | undefined): void {
    this.measure();
    if (this.leastAutomaticScale !== undefined) {
      const needed = Math.max(this.leastAutomaticScale, this.scaleToFit(picture));
      const current = this.panzoom.getScale();
      const scale =
        needed < current || needed > current * scales.worthGrowing || needed === 1 ? needed : current;
      const { width, height } = this.size;
      const { x, y } = this.origin();
      const origin = {
        x: clamp(x, width - picture.width * scale, 0),
        y: clamp(y, height - picture.height * scale, 0),
      };
      this.show(scale, { x: Math.min(origin.x, 0), y: Math.min(origin.y, 0) });
    }
    if (interest) this.reveal(interest);
  }

  /** Shows the whole picture, and goes on doing so at each step. */
  fit(picture: Size): void {
    this.leastAutomaticScale = scales.least;
    this.show(Math.max(scales.least, this.scaleToFit(picture)), { x: 0, y: 0 });
  }

  reset(): void {
    this.leastAutomaticScale = scales.legible;
    this.show(1, { x: 0, y: 0 });
  }

  /** Pans as little as will bring this part of the picture into view. */
  reveal(rect: Rect): void {
    const scale = this.panzoom.getScale();
    const { width, height } = this.size;
    const { x, y } = this.origin();
    this.show(scale, {
      x: clamp(x, Math.min(0, margin - rect.x * scale), width - margin - rightOf(rect) * scale),
      y: clamp(y, Math.min(0, margin - rect.y * scale), height - margin - bottomOf(rect) * scale),
    });
  }

  zoom(direction: 1 | -1): void {
    this.leastAutomaticScale = undefined;
    this.panzoom.zoom(this.panzoom.getScale() * scales.step ** direction);
  }

  panBy({ x, y }: Point): void {
    const scale = this.panzoom.getScale();
    this.panzoom.pan(x / scale, y / scale, { relative: true });
  }

  /** A pinch on a touchpad arrives as a wheel event with Ctrl. */
  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) {
      this.leastAutomaticScale = undefined;
      this.panzoom.zoomWithWheel(event);
    } else {
      this.panBy({ x: -event.deltaX, y: -event.deltaY });
    }
  }

  private scaleToFit(picture: Size): number {
    const { width, height } = this.size;
    return Math.min(1, width / picture.width, height / picture.height);
  }

  /** Keeps the picture still when the viewport grows or shrinks round it. */
  private measure(): void {
    const origin = this.origin();
    this.size = {
      width: Math.max(1, this.element.clientWidth),
      height: Math.max(1, this.element.clientHeight),
    };
    this.show(this.panzoom.getScale(), origin);
  }

  /** Where the picture's top left corner is. Panzoom scales about the viewport's centre. */
  private origin(): Point {
    const scale = this.panzoom.getScale();
    const { x, y } = this.panzoom.getPan();
    const { width, height } = this.size;
    return { x: x * scale + (width / 2) * (1 - scale), y: y * scale + (height / 2) * (1 - scale) };
  }

  private show(scale: number, origin: Point): void {
    const { width, height } = this.size;
    this.panzoom.zoom(scale);
    this.panzoom.pan(
      (origin.x - (width / 2) * (1 - scale)) / scale,
      (origin.y - (height / 2) * (1 - scale)) / scale,
    );
  }
}
