/** A figure as plain shapes and text. Each kind of figure is laid out as a scene, and each format is written from one. */

export const INK = '#1b1f24';
/** Font sizes, in the units of a scene. On paper they are 8 and 7.4 points. */
export const FONT_SIZE = { title: 15, axis: 14, small: 13 };
export const LINE_HEIGHT = 17;

export interface Look {
  readonly width: number;
  /** The height of a chart without its title and legend, and the most that a field may have. */
  readonly height: number;
  readonly titled: boolean;
}

export const SCREEN: Look = { width: 560, height: 380, titled: true };
export const PAPER: Look = { width: 422, height: 300, titled: false };
/** The width of a figure on paper, which is that of a journal's column. */
export const PAPER_MILLIMETRES = 85;

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** The x and y of each point in turn, with y downwards. */
export type Path = readonly number[];

/** Colours are `#rrggbb` or `#rrggbbaa`. */
export interface Shape {
  readonly paths: readonly Path[];
  readonly closed?: boolean;
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  readonly dash?: readonly number[];
  readonly clip?: Box;
}

/** One line of text, which may hold formulas. Its middle lies at the height `y`. */
export interface Caption {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly align: 'left' | 'center' | 'right';
  /** It reads upwards. */
  readonly turned?: boolean;
}

/** Shapes are painted in order, and the captions over them. */
export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Shape[];
  readonly captions: readonly Caption[];
}

export interface Figure {
  readonly title: string;
  scene(look: Look): Scene;
  /** What it shows, as CSV. */
  data(): string;
}

/** The baseline of a caption lies this fraction of its size below its middle. */
export const BASELINE = 0.35;

export function boxPath({ left, top, right, bottom }: Box): Path {
  return [left, top, right, top, right, bottom, left, bottom];
}
