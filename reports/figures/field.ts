import type { SKRSContext2D } from 'canvas';
import type { Field } from '../../references/results.js';
import { ERROR_IN } from '../../references/results.js';
import { canvasLibrary, FONT, INK, SCALE, WIDTH } from './canvas.js';
import { contour, outline, triangulate, type Vertex } from './contours.js';
import { encodePng } from './png.js';
import { linearTicks, plainLabel } from './ticks.js';

/** Samples of the viridis colour map (Smith and van der Walt), which reads the same in grey and with colour blindness. */
const VIRIDIS = [
  [68, 1, 84],
  [71, 45, 123],
  [59, 82, 139],
  [44, 114, 142],
  [33, 145, 140],
  [40, 174, 128],
  [94, 201, 98],
  [173, 220, 48],
  [253, 231, 37],
];

/** Blue through white to red, for values with a sign. */
const DIVERGING = [
  [33, 102, 172],
  [146, 197, 222],
  [247, 247, 247],
  [244, 165, 130],
  [178, 24, 43],
];

const MARGIN = { left: 66, right: 24, top: 40, bottom: 116 };
/** The room for the x axis. */
const AXIS = 56;
const TALLEST = 400;

/** The plot's place in the picture. */
interface Frame {
  readonly left: number;
  readonly width: number;
  readonly height: number;
  x(value: number): number;
  y(value: number): number;
}

type Palette = readonly (readonly number[])[];
type Trace = (shapes: readonly (readonly Vertex[])[]) => void;

/** Boxes by their left, right, bottom and top, and places by their x and y. */
type Marks = Readonly<Record<'boxes' | 'places', readonly (readonly number[])[]>>;

function outlinesOf({ boxes, places }: Marks, { view }: Field): Vertex[][] {
  const radius = 0.025 * Math.max(view.right - view.left, view.top - view.bottom);
  const angles = Array.from({ length: 33 }, (_, k) => (Math.PI * k) / 16);
  return [
    ...boxes.map(([l, r, b, t]) => [l, r, r, l, l].map((x, k): Vertex => [x, [b, b, t, t, b][k], 0])),
    ...places.map(([x, y]) =>
      angles.map((angle): Vertex => [x + radius * Math.cos(angle), y + radius * Math.sin(angle), 0]),
    ),
  ];
}

/** Filled contours and contour lines of one variable, as a PNG. */
export function drawField(field: Field, variable: string, title: string, marks?: Marks): Buffer {
  const isSigned = variable.startsWith(ERROR_IN);
  const values = field.values[variable];
  const { low, high, levels } = chooseLevels(isSigned ? values.flatMap((value) => [value, -value]) : values);
  const palette = isSigned ? DIVERGING : VIRIDIS;
  const { bands, lines } = contour(triangulate(field, values), levels);
  const paint = (pen: SKRSContext2D, trace: Trace): void => {
    bands.forEach((polygons, k) => {
      trace(polygons);
      pen.fillStyle = colour(palette, k, bands.length);
      pen.fill();
    });
    trace(lines);
    stroke(pen, '#1b1f24aa', 0.7);
  };
  return drawFramed(
    field,
    title,
    paint,
    (pen, top) => drawColourBar(pen, top, [low, ...levels, high], variable, palette),
    marks && outlinesOf(marks, field),
  );
}

/** Each cell in the colour of its own value, from −1 to 1, as a PNG. Contours would average a rough error away. */
export function drawCells(field: Field, variable: string, title: string): Buffer {
  if (field.at) return drawField(field, variable, title);
  const { low, high, levels } = chooseLevels([-1, 1]);
  const paint = (pen: SKRSContext2D, trace: Trace): void => {
    for (const [k, cell] of field.cells.entries()) {
      const band = levels.filter((level) => level < field.values[variable][k]).length;
      trace([vertices(field, [...cell, cell[0]])]);
      pen.fillStyle = colour(DIVERGING, band, levels.length + 1);
      pen.fill();
      stroke(pen, pen.fillStyle, 0.5);
    }
  };
  return drawFramed(field, title, paint, (pen, top) =>
    drawColourBar(pen, top, [low, ...levels, high], variable, DIVERGING),
  );
}

/** The edges of the cells, as a PNG. */
export function drawGrid(field: Field, title: string): Buffer {
  return drawFramed(field, title, (pen, trace) => {
    trace(field.cells.map((cell) => vertices(field, [...cell, cell[0]])));
    stroke(pen, INK, 0.3);
  });
}

function vertices({ nodes }: Field, path: readonly number[]): Vertex[] {
  return path.map((node) => [nodes[2 * node], nodes[2 * node + 1], 0]);
}

/** Axes at true aspect ratio, and the outline of the mesh, round what `paint` draws. */
function drawFramed(
  field: Field,
  title: string,
  paint: (pen: SKRSContext2D, trace: Trace) => void,
  legend?: (pen: SKRSContext2D, top: number) => void,
  marks: readonly Vertex[][] = [],
): Buffer {
  const { view } = field;
  const zoom = Math.min(
    (WIDTH - MARGIN.left - MARGIN.right) / (view.right - view.left),
    TALLEST / (view.top - view.bottom),
  );
  const width = zoom * (view.right - view.left);
  const left = (WIDTH + MARGIN.left - MARGIN.right - width) / 2;
  const frame: Frame = {
    left,
    width,
    height: zoom * (view.top - view.bottom),
    x: (value) => left + zoom * (value - view.left),
    y: (value) => MARGIN.top + zoom * (view.top - value),
  };
  const canvas = canvasLibrary().createCanvas(
    SCALE * WIDTH,
    Math.ceil(SCALE * (MARGIN.top + frame.height + (legend ? MARGIN.bottom : AXIS))),
  );
  const pen = canvas.getContext('2d');
  pen.fillStyle = 'white';
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(SCALE, SCALE);

  const trace: Trace = (shapes) => {
    pen.beginPath();
    for (const shape of shapes) {
      for (const [k, [x, y]] of shape.entries()) pen[k === 0 ? 'moveTo' : 'lineTo'](frame.x(x), frame.y(y));
    }
  };
  pen.save();
  pen.rect(left, MARGIN.top, width, frame.height);
  pen.clip();
  paint(pen, trace);
  trace(outline(field.cells).map((edge) => vertices(field, edge)));
  stroke(pen, INK, 1.2);
  trace(marks);
  stroke(pen, 'white', 4.5);
  stroke(pen, '#d50000', 2);
  pen.restore();

  pen.textAlign = 'center';
  pen.textBaseline = 'middle';
  pen.fillStyle = INK;
  pen.font = `15px "${FONT}"`;
  pen.fillText(title, WIDTH / 2, 18, WIDTH - 20);
  pen.font = `13px "${FONT}"`;
  drawAxes(pen, frame, view);
  legend?.(pen, MARGIN.top + frame.height + AXIS);
  return encodePng(canvas.data(), canvas.width, canvas.height);
}

/** Levels lie half-way between round numbers: a uniform region at a round value would else be speckled with lines. */
function chooseLevels(values: readonly number[]): { low: number; high: number; levels: number[] } {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const pad = most - least > 1e-4 * Math.abs(most) ? 0 : 0.01 * (Math.abs(most) || 1);
  const [low, high] = [least - pad, most + pad];
  const round = linearTicks(low, high, 22);
  const step = round[1] - round[0];
  const levels = [round[0] - step, ...round]
    .map((value) => value + step / 2)
    .filter((level) => level > low && level < high);
  return { low, high, levels };
}

function colour(palette: Palette, band: number, bands: number): string {
  const position = (band / Math.max(1, bands - 1)) * (palette.length - 1);
  const k = Math.min(Math.floor(position), palette.length - 2);
  return `rgb(${palette[k].map((from, channel) => Math.round(from + (position - k) * (palette[k + 1][channel] - from)))})`;
}

function stroke(pen: SKRSContext2D, ink: string, width: number): void {
  pen.strokeStyle = ink;
  pen.lineWidth = width;
  pen.stroke();
}

function drawAxes(pen: SKRSContext2D, frame: Frame, view: Field['view']): void {
  const { left, width, height } = frame;
  const bottom = MARGIN.top + height;
  pen.beginPath();
  pen.rect(left, MARGIN.top, width, height);
  for (const x of linearTicks(view.left, view.right, Math.max(2, width / 80))) {
    pen.moveTo(frame.x(x), bottom);
    pen.lineTo(frame.x(x), bottom + 5);
    pen.fillText(plainLabel(x), frame.x(x), bottom + 16);
  }
  pen.fillText('x', left + width / 2, bottom + 35);
  pen.fillText('y', left - 52, MARGIN.top + height / 2);
  pen.textAlign = 'right';
  for (const y of linearTicks(view.bottom, view.top, Math.max(2, height / 60))) {
    pen.moveTo(left - 5, frame.y(y));
    pen.lineTo(left, frame.y(y));
    pen.fillText(plainLabel(y), left - 9, frame.y(y));
  }
  pen.textAlign = 'center';
  stroke(pen, INK, 0.8);
}

function drawColourBar(
  pen: SKRSContext2D,
  top: number,
  edges: readonly number[],
  variable: string,
  palette: Palette,
): void {
  const [low, high] = [edges[0], edges[edges.length - 1]];
  const place = (value: number): number => WIDTH * (0.15 + (0.75 * (value - low)) / (high - low));
  for (let k = 1; k < edges.length; k++) {
    pen.fillStyle = colour(palette, k - 1, edges.length - 1);
    pen.fillRect(place(edges[k - 1]), top, place(edges[k]) - place(edges[k - 1]) + 0.5, 12);
  }
  pen.fillStyle = INK;
  for (const value of linearTicks(low, high, 7)) {
    pen.fillRect(place(value) - 0.4, top + 12, 0.8, 4);
    pen.fillText(plainLabel(value), place(value), top + 26);
  }
  pen.fillText(variable, place((low + high) / 2), top + 46);
}
