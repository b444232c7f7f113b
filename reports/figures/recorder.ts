/** The part of a canvas that Chart.js draws on. It keeps what is drawn as the shapes and captions of a scene. */
import { textWidth } from './canvas.js';
import type { Box, Caption, Shape } from './scene.js';

const START = {
  font: '',
  fillStyle: '',
  strokeStyle: '',
  lineWidth: 1,
  textAlign: 'left' as Caption['align'],
  textBaseline: 'middle',
  dash: [] as readonly number[],
  origin: { x: 0, y: 0 },
  angle: 0,
  clipped: undefined as Box | undefined,
};

export function recorder(width: number, height: number): { context: object; shapes: Shape[]; captions: Caption[] } {
  const shapes: Shape[] = [];
  const captions: Caption[] = [];
  const saved: (typeof START)[] = [];
  let paths: number[][] = [];
  const fontSize = (): number => Number(/([\d.]+)px/.exec(context.font)?.[1]);
  const ignore = (): void => {};

  const context = {
    ...START,
    canvas: { width, height, getContext: (): object => context },
    setTransform: ignore,
    resetTransform: ignore,
    clearRect: ignore,
    save(): void {
      saved.push({ ...context });
    },
    restore(): void {
      Object.assign(context, saved.pop());
    },
    // Chart.js moves and turns only its text.
    translate(x: number, y: number): void {
      context.origin = { x, y };
    },
    rotate(angle: number): void {
      context.angle = angle;
    },
    setLineDash(dash: readonly number[]): void {
      context.dash = [...dash];
    },
    beginPath(): void {
      paths = [];
    },
    moveTo(x: number, y: number): void {
      paths.push([x, y]);
    },
    lineTo(x: number, y: number): void {
      paths.at(-1)?.push(x, y);
    },
    rect(x: number, y: number, across: number, down: number): void {
      paths.push([x, y, x + across, y + down]);
    },
    clip(): void {
      const [[left, top, right, bottom]] = paths;
      context.clipped = { left, top, right, bottom };
    },
    stroke(): void {
      const { strokeStyle: stroke, lineWidth, dash, clipped: clip } = context;
      shapes.push({ paths, stroke, width: lineWidth, dash, clip });
    },
    measureText: (text: string): { width: number } => ({ width: textWidth(text, fontSize()) }),
    fillText(text: string, x: number, y: number): void {
      const { origin, angle, textAlign: align, textBaseline } = context;
      const size = fontSize();
      const middle = y + (textBaseline === 'top' ? size / 2 : 0);
      const turned = angle !== 0;
      captions.push({
        text,
        x: origin.x + (turned ? middle : x),
        y: origin.y + (turned ? -x : middle),
        size,
        align,
        turned,
      });
    },
  };
  return { context, shapes, captions };
}
