/** Measures text and paints scenes with the canvas library, which loads on first use so that commands start quickly. */
import { createRequire } from 'node:module';
import type { SKRSContext2D } from 'canvas';
import { partsOf, type Span } from '../notation.js';
import { encodePng } from './png.js';
import { BASELINE, type Caption, INK, PAPER_MILLIMETRES, type Scene, type Shape } from './scene.js';

const load = createRequire(import.meta.url);

const FONTS = { upright: 'DejaVuSans', italic: 'DejaVuSans-Oblique' };
const PIXELS_PER_UNIT = 1.5;
const POINTS_PER_MILLIMETRE = 72 / 25.4;
const RULER_SIZE = 100;

let library: typeof import('canvas') | undefined;
let ruler: SKRSContext2D | undefined;
const widths = new Map<string, number>();

/** The canvas library with the shipped fonts, because CI images often have none. */
function canvasLibrary(): typeof import('canvas') {
  if (!library) {
    library = load('canvas') as typeof import('canvas');
    for (const font of Object.values(FONTS))
      library.GlobalFonts.registerFromPath(load.resolve(`dejavu-fonts-ttf/ttf/${font}.ttf`), `eulerbench ${font}`);
  }
  return library;
}

function setFont(pen: SKRSContext2D, italic: boolean, size: number): void {
  pen.font = `${size}px "eulerbench ${FONTS[italic ? 'italic' : 'upright']}"`;
  // This turns ligatures off, which a search in a PDF file would not find.
  pen.textRendering = 'optimizeSpeed';
}

/** As a fraction of the font's size. */
function spanWidth({ text, italic, size }: Span): number {
  const key = `${Number(italic)}${text}`;
  let width = widths.get(key);
  if (width === undefined) {
    ruler ??= canvasLibrary().createCanvas(1, 1).getContext('2d');
    setFont(ruler, italic, RULER_SIZE);
    width = ruler.measureText(text).width / RULER_SIZE;
    widths.set(key, width);
  }
  return width * size;
}

export function textWidth(text: string, size: number): number {
  return size * partsOf(text).reduce((sum, { spans }) => spans.reduce((own, span) => own + spanWidth(span), sum), 0);
}

export function toPng(scene: Scene): Buffer {
  const [width, height] = [scene.width, scene.height].map((length) => Math.ceil(PIXELS_PER_UNIT * length));
  const canvas = canvasLibrary().createCanvas(width, height);
  const pen = canvas.getContext('2d');
  pen.fillStyle = 'white';
  pen.fillRect(0, 0, width, height);
  paint(pen, scene, PIXELS_PER_UNIT);
  return encodePng(canvas.data(), width, height);
}

/** The fonts are embedded. */
export function toPdf(scene: Scene): Buffer {
  const scale = (PAPER_MILLIMETRES * POINTS_PER_MILLIMETRE) / scene.width;
  const document = new (canvasLibrary().PDFDocument)({ creator: 'eulerbench' });
  paint(document.beginPage(scale * scene.width, Math.ceil(scale * scene.height)) as SKRSContext2D, scene, scale);
  document.endPage();
  return document.close();
}

function paint(pen: SKRSContext2D, { shapes, captions }: Scene, scale: number): void {
  pen.scale(scale, scale);
  pen.lineJoin = 'round';
  for (const shape of shapes) paintShape(pen, shape);
  pen.fillStyle = INK;
  for (const caption of captions) paintCaption(pen, caption);
}

function paintShape(pen: SKRSContext2D, { paths, closed, fill, stroke, width = 1, dash = [], clip }: Shape): void {
  pen.save();
  if (clip) {
    pen.beginPath();
    pen.rect(clip.left, clip.top, clip.right - clip.left, clip.bottom - clip.top);
    pen.clip();
  }
  pen.beginPath();
  for (const path of paths) {
    pen.moveTo(path[0], path[1]);
    for (let k = 2; k < path.length; k += 2) pen.lineTo(path[k], path[k + 1]);
    if (closed) pen.closePath();
  }
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  if (stroke) {
    pen.strokeStyle = stroke;
    pen.lineWidth = width;
    pen.setLineDash([...dash]);
    pen.stroke();
  }
  pen.restore();
}

function paintCaption(pen: SKRSContext2D, { text, x, y, size, align, turned }: Caption): void {
  pen.save();
  pen.translate(x, y);
  if (turned) pen.transform(0, -1, 1, 0, 0, 0);
  let left = -textWidth(text, size) * { left: 0, center: 0.5, right: 1 }[align];
  for (const span of partsOf(text).flatMap(({ spans }) => spans)) {
    setFont(pen, span.italic, size * span.size);
    pen.fillText(span.text, left, size * (BASELINE - span.rise));
    left += size * spanWidth(span);
  }
  pen.restore();
}
