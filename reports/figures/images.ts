/** Figures as the content of files. */

import type { FigureFormat } from '../../references/figure-formats.js';
import { toPdf, toPng } from './canvas.js';
import { type Chart, chartFigures } from './chart.js';
import { type Figure, PAPER, SCREEN } from './scene.js';
import { toSvg } from './svg.js';

export type Files = Map<string, string | Uint8Array>;

export interface Image {
  readonly title: string;
  /** The picture for a page, which is drawn whatever the formats. */
  readonly png: Buffer;
  /** The vector figures and their data, by the extensions of their files. */
  readonly forPaper?: Readonly<Record<string, string | Uint8Array | undefined>>;
  /** Where the PNG file is written, from the folder of the reports. */
  readonly file?: string;
}

export function screenPng(figure: Figure): Buffer {
  return toPng(figure.scene(SCREEN));
}

export function drawFigures(figures: readonly Figure[], formats: readonly FigureFormat[]): Image[] {
  return (formats.length > 0 ? figures : []).map((figure) => {
    const scene = formats.some((format) => format !== 'png') ? figure.scene(PAPER) : undefined;
    const forPaper = scene && {
      svg: formats.includes('svg') ? toSvg(scene) : undefined,
      pdf: formats.includes('pdf') ? toPdf(scene) : undefined,
      csv: figure.data(),
    };
    return { title: figure.title, png: screenPng(figure), forPaper };
  });
}

export function drawCharts(charts: readonly Chart[], formats: readonly FigureFormat[] = ['png']): Image[] {
  return drawFigures(chartFigures(charts), formats);
}

/** Adds the files of an image, whose names are `stem` and an extension. */
export function addImage(files: Files, stem: string, image: Image, formats: readonly FigureFormat[]): Image {
  for (const [extension, content] of Object.entries(image.forPaper ?? {}))
    if (content !== undefined) files.set(`${stem}.${extension}`, content);
  if (!formats.includes('png')) return image;
  files.set(`${stem}.png`, image.png);
  return { ...image, file: `${stem}.png` };
}
