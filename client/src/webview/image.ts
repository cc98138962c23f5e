/**
 * The picture as a file. Mermaid's labels are HTML, which only browsers can show inside an SVG, so this
 * redraws them as plain shapes and text, in the colours of the current theme.
 */
import type { Sentence } from '../../../server/src/protocol/snapshot';
import type { ImageFormat } from '../panel/messages';
import { html, sentenceNodes, svg } from './dom';
import { bottomOf, type Rect, rightOf, type Size } from './geometry';

const pngDensity = 2;
/** Browsers give no image for a canvas with a longer side. */
const longestPngSide = 16_000;

const shapeStyles = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray', 'stroke-linecap', 'opacity'];
const fontStyles = ['font-family', 'font-size', 'font-weight', 'font-style', 'letter-spacing'];

const captionMargin = 12;
const leastCaptionWidth = 420;

/** An SVG's text, or a PNG in base64. The caveats are written under the picture. */
export async function captureImage(
  drawing: SVGSVGElement,
  size: Size,
  format: ImageFormat,
  caveats: readonly Sentence[],
): Promise<string> {
  const caption = captionOf(caveats, size);
  const text = new XMLSerializer().serializeToString(standaloneSvg(drawing, caption.size, caption.lines));
  return format === 'svg' ? text : rasterise(text, caption.size);
}

/** Its lines, and the size of the picture together with them. */
function captionOf(caveats: readonly Sentence[], picture: Size): { lines: SVGElement[]; size: Size } {
  if (caveats.length === 0) return { lines: [], size: picture };
  const { color, fontFamily, fontSize } = getComputedStyle(document.body);
  const width = Math.max(picture.width, leastCaptionWidth);
  const lineHeight = Math.ceil(parseFloat(fontSize) * 1.5);
  const sentences = caveats.map((caveat) => html('span', {}, ...sentenceNodes(caveat)).textContent);
  const texts = sentences.flatMap((text) =>
    wrapped(text, `${fontSize} ${fontFamily}`, width - 2 * captionMargin),
  );
  const style = {
    x: captionMargin,
    fill: color,
    'font-family': fontFamily,
    'font-size': parseFloat(fontSize),
  };
  const lines = ['Not exact', ...texts].map((text, index) => {
    const y = picture.height + (index + 1) * lineHeight;
    return svg('text', { ...style, y, 'font-weight': index === 0 ? 'bold' : 'normal' }, text);
  });
  return { lines, size: { width, height: picture.height + lines.length * lineHeight + captionMargin } };
}

function wrapped(text: string, font: string, width: number): string[] {
  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  if (!ruler) return [text];
  ruler.font = font;
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && ruler.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function standaloneSvg(
  drawing: SVGSVGElement,
  { width, height }: Size,
  caption: SVGElement[],
): SVGSVGElement {
  // A copy is measured, since the picture itself may be zoomed and have cells lit.
  const copy = html('div', { class: 'stage' }, drawing.cloneNode(true));
  for (const element of copy.querySelectorAll('*')) element.classList.remove('lit', 'has-lit', 'selected');
  document.body.append(copy);
  try {
    const background = svg('rect', { width, height, fill: getComputedStyle(document.body).backgroundColor });
    const boxes = [...copy.querySelectorAll('.box')].map(redrawn);
    const lines = [...copy.querySelectorAll('.column-headings, .arrows')].map(withStylesInline);
    const image = svg(
      'svg',
      { width, height, viewBox: `0 0 ${width} ${height}` },
      background,
      ...boxes,
      ...lines,
      ...caption,
    );
    simplifyColours(image);
    return image;
  } finally {
    copy.remove();
  }
}

/** Mixed colours compute to `color(…)` or `oklch(…)`, which few programs read. Painting one gives its RGB. */
function simplifyColours(image: SVGSVGElement): void {
  const pixel = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  if (!pixel) return;
  for (const element of image.querySelectorAll('*')) {
    for (const name of ['fill', 'stroke']) {
      const colour = element.getAttribute(name);
      if (!colour?.includes('(') || colour.startsWith('rgb(')) continue;
      pixel.clearRect(0, 0, 1, 1);
      pixel.fillStyle = colour;
      pixel.fillRect(0, 0, 1, 1);
      const [red, green, blue, alpha = 255] = pixel.getImageData(0, 0, 1, 1).data;
      element.setAttribute(name, `rgb(${red}, ${green}, ${blue})`);
      if (alpha < 255) element.setAttribute(`${name}-opacity`, (alpha / 255).toFixed(2));
    }
  }
}

function withStylesInline(root: Element): Element {
  for (const element of root.querySelectorAll('*')) {
    copyStyles(
      element,
      element,
      element instanceof SVGTextElement ? ['fill', 'display', ...fontStyles] : shapeStyles,
    );
  }
  return root;
}

function copyStyles(from: Element, to: Element, names: string[]): void {
  const style = getComputedStyle(from);
  for (const name of names) to.setAttribute(name, style.getPropertyValue(name).replace(/(?<=\d)px/g, ''));
}

/** The stage is at the page's top left corner, so positions on the page are positions in the picture. */
function redrawn(box: Element): SVGGElement {
  const elements = [box, ...box.querySelectorAll('*')];
  const layers = [backgroundOf, bordersOf, railOf, outlineOf, textsOf];
  const shapes = layers.flatMap((layer) => elements.flatMap(layer));
  return svg('g', { opacity: getComputedStyle(box).opacity }, ...shapes);
}

function backgroundOf(element: Element): SVGElement[] {
  const { backgroundColor: fill, borderRadius } = getComputedStyle(element);
  const { x, y, width, height } = element.getBoundingClientRect();
  return isClear(fill) ? [] : [svg('rect', { x, y, width, height, fill, rx: parseFloat(borderRadius) })];
}

function bordersOf(element: Element): SVGElement[] {
  return sidesOf(element.getBoundingClientRect(), getComputedStyle(element));
}

/** The marks before a row's name are the borders of a pseudo-element as tall as the row. */
function railOf(element: Element): SVGElement[] {
  const style = getComputedStyle(element, '::before');
  const row = element.parentElement?.getBoundingClientRect();
  if (style.position !== 'absolute' || !row) return [];
  const [x, y] = [row.x + parseFloat(style.left), row.y + parseFloat(style.top)];
  return sidesOf({ x, y, width: parseFloat(style.width), height: parseFloat(style.height) }, style);
}

function sidesOf(rect: Rect, style: CSSStyleDeclaration): SVGElement[] {
  const [x1, y1, x2, y2] = [rect.x, rect.y, rightOf(rect), bottomOf(rect)];
  const sides = {
    top: { x1, y1, x2, y2: y1 },
    right: { x1: x2, y1, x2, y2 },
    bottom: { x1, y1: y2, x2, y2 },
    left: { x1, y1, x2: x1, y2 },
  };
  return Object.entries(sides).flatMap(([side, ends]) => {
    const stroke = strokeOf(style, `border-${side}`);
    return stroke ? svg('line', { ...ends, ...stroke }) : [];
  });
}

function outlineOf(element: Element): SVGElement[] {
  const stroke = strokeOf(getComputedStyle(element), 'outline');
  const { x, y, width, height } = element.getBoundingClientRect();
  return stroke ? [svg('rect', { x, y, width, height, fill: 'none', ...stroke })] : [];
}

function strokeOf(style: CSSStyleDeclaration, property: string): Record<string, string | number> | undefined {
  const kind = style.getPropertyValue(`${property}-style`);
  const stroke = style.getPropertyValue(`${property}-color`);
  const width = parseFloat(style.getPropertyValue(`${property}-width`));
  if (kind === 'none' || width === 0 || isClear(stroke)) return undefined;
  return { stroke, 'stroke-width': width, 'stroke-dasharray': kind === 'solid' ? 'none' : '3 2' };
}

function textsOf(element: Element): SVGElement[] {
  const { color, textDecorationLine } = getComputedStyle(element);
  return [...element.childNodes].flatMap((node) => {
    if (!(node instanceof Text) || node.data.trim() === '') return [];
    const range = new Range();
    range.selectNode(node);
    const { x, y, width, height } = range.getBoundingClientRect();
    const place = { x, y: y + height / 2, textLength: width, 'dominant-baseline': 'central' };
    const text = svg('text', { ...place, fill: color, 'text-decoration': textDecorationLine }, node.data);
    text.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:space', 'preserve');
    copyStyles(element, text, fontStyles);
    return text;
  });
}

function isClear(colour: string): boolean {
  return colour === 'rgba(0, 0, 0, 0)';
}

async function rasterise(svgText: string, { width, height }: Size): Promise<string> {
  const image = html('img', { src: `data:image/svg+xml,${encodeURIComponent(svgText)}` });
  await image.decode();
  const density = Math.min(pngDensity, longestPngSide / Math.max(width, height));
  const canvas = html('canvas', { width: Math.ceil(width * density), height: Math.ceil(height * density) });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL('image/png').replace(/^[^,]*,/, '');
}
