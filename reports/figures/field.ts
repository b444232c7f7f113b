/** Pictures of a flow field and of its grid. */
import type { Field } from '../../references/results.js';
import { ERROR_IN } from '../../references/results.js';
import { csv } from '../csv.js';
import { type Names, namesOf } from '../names.js';
import { contour, outline, triangulate, type Vertex } from './contours.js';
import { type ColourBar, type Frame, framed } from './frame.js';
import { Edges } from './paths.js';
import { type Figure, INK, type Path, type Shape } from './scene.js';
import { linearTicks } from './ticks.js';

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

type Palette = readonly (readonly number[])[];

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

/** Filled contours and contour lines of one variable. The lines of an error are dashed where it is negative. */
export function fieldFigure(
  field: Field,
  variable: string,
  title: string,
  names: Names = namesOf(),
  marks?: Marks,
): Figure {
  const isSigned = variable.startsWith(ERROR_IN);
  const values = field.values[variable];
  const { low, high, levels } = chooseLevels(isSigned ? values.flatMap((value) => [value, -value]) : values);
  const bar = colourBar(names.quantity(variable), [low, ...levels, high], isSigned ? DIVERGING : VIRIDIS);
  const paint = (frame: Frame): Shape[] => {
    const { bands, lines } = contour(triangulate(field, values).filter(frame.shows), levels);
    const isDashed = ([[, , level]]: readonly Vertex[]): boolean => isSigned && level < 0;
    const marked = marks ? outlinesOf(marks, field).map(frame.path) : [];
    return [
      ...filled(bands, bar, frame),
      ...[false, true].map((dashed) => ({
        paths: joined(
          lines.filter((line) => isDashed(line) === dashed),
          frame,
        ),
        stroke: `${INK}aa`,
        width: 0.6,
        dash: dashed ? [3, 2] : [],
      })),
      boundary(field, frame),
      { paths: marked, stroke: '#ffffff', width: 4.5 },
      { paths: marked, stroke: '#d50000', width: 2 },
    ];
  };
  return {
    title,
    scene: (look) => framed(field.view, title, look, paint, bar),
    data: () => valuesCsv(field, variable),
  };
}

/** Each cell in the colour of its own value, from −1 to 1. Contours would average a rough error away. */
export function cellsFigure(field: Field, variable: string, title: string): Figure {
  if (field.at) return fieldFigure(field, variable, title);
  const { low, high, levels } = chooseLevels([-1, 1]);
  const bar = colourBar(variable, [low, ...levels, high], DIVERGING);
  const bands = bar.colours.map((): Vertex[][] => []);
  for (const [k, cell] of field.cells.entries())
    bands[levels.filter((level) => level < field.values[variable][k]).length].push(vertices(field, cell));
  const paint = (frame: Frame): Shape[] => [...filled(bands, bar, frame), boundary(field, frame)];
  return {
    title,
    scene: (look) => framed(field.view, title, look, paint, bar),
    data: () => valuesCsv(field, variable),
  };
}

/** The edges of the cells. */
export function gridFigure(field: Field, title: string): Figure {
  const edges = new Map(
    field.cells.flatMap((cell) =>
      cell.map((node, k) => {
        const edge = [node, cell[(k + 1) % cell.length]].sort((a, b) => a - b);
        return [edge[0] * field.nodes.length + edge[1], vertices(field, edge)] as const;
      }),
    ),
  );
  const paint = (frame: Frame): Shape[] => [
    { paths: joined([...edges.values()], frame), stroke: INK, width: 0.35 },
    boundary(field, frame),
  ];
  const data = (): string =>
    csv(
      ['cell', 'x', 'y'],
      field.cells.flatMap((cell, k) => vertices(field, cell).map(([x, y]) => [k + 1, x, y])),
    );
  return { title, scene: (look) => framed(field.view, title, look, paint), data };
}

/** Each value with its node, or with the mean of its cell's corners. */
function valuesCsv(field: Field, variable: string): string {
  const rows = field.values[variable].map((value, k) => {
    const corners = vertices(field, field.at ? [k] : field.cells[k]);
    const mean = (axis: number): number => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
    return [...[0, 1].map((axis) => Number(mean(axis).toPrecision(10))), value];
  });
  return csv(['x', 'y', variable], rows);
}

function vertices({ nodes }: Field, path: readonly number[]): Vertex[] {
  return path.map((node) => [nodes[2 * node], nodes[2 * node + 1], 0]);
}

/** A thin stroke in each band's own colour hides the seams between them. */
function filled(bands: readonly Vertex[][][], { colours }: ColourBar, frame: Frame): Shape[] {
  return bands.map((polygons, k) => {
    const edges = new Edges();
    for (const polygon of polygons) edges.addPolygon(frame.path(polygon));
    return { paths: edges.paths(), closed: true, fill: colours[k], stroke: colours[k], width: 0.3 };
  });
}

function joined(segments: readonly Vertex[][], frame: Frame): Path[] {
  const edges = new Edges();
  for (const segment of segments.filter(frame.shows)) {
    const [fromX, fromY, toX, toY] = frame.path(segment);
    edges.add(fromX, fromY, toX, toY);
  }
  return edges.paths();
}

function boundary(field: Field, frame: Frame): Shape {
  const edges = outline(field.cells).map((edge) => vertices(field, edge));
  return { paths: joined(edges, frame), stroke: INK, width: 1.1 };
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

function colourBar(title: string, edges: readonly number[], palette: Palette): ColourBar {
  const colours = edges.slice(1).map((_, band) => {
    const position = (band / Math.max(1, edges.length - 2)) * (palette.length - 1);
    const k = Math.min(Math.floor(position), palette.length - 2);
    const channels = palette[k].map((from, channel) => from + (position - k) * (palette[k + 1][channel] - from));
    return `#${Buffer.from(channels.map(Math.round)).toString('hex')}`;
  });
  return { title, edges, colours };
}
