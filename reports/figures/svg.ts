/** A scene as SVG. The canvas library's own SVG turns rotated text into outlines, and sets each word apart. */
import { escapeMarkup } from '../escape.js';
import { partsOf } from '../notation.js';
import { BASELINE, type Box, type Caption, INK, PAPER_MILLIMETRES, type Scene, type Shape } from './scene.js';

const ANCHORS = { left: 'start', center: 'middle', right: 'end' };

const short = (value: number): number => Number(value.toFixed(2));

export function toSvg({ width, height, shapes, captions }: Scene): string {
  // The name of a clip says what it is, so that several figures can stand in one page.
  const nameOf = ({ left, top, right, bottom }: Box): string =>
    `clip-${[left, top, right, bottom].map(short).join('-')}`;
  const clips = new Map(shapes.flatMap(({ clip }) => (clip ? [[nameOf(clip), clip] as const] : [])));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg xmlns="http://www.w3.org/2000/svg" width="${PAPER_MILLIMETRES}mm" height="${short((PAPER_MILLIMETRES * height) / width)}mm" viewBox="0 0 ${width} ${short(height)}" stroke-linejoin="round">`,
    ...[...clips].map(
      ([name, { left, top, right, bottom }]) =>
        `<clipPath id="${name}"><rect x="${short(left)}" y="${short(top)}" width="${short(right - left)}" height="${short(bottom - top)}"/></clipPath>`,
    ),
    `<rect width="${width}" height="${short(height)}" fill="#ffffff"/>`,
    ...shapes.map((shape) => pathElement(shape, shape.clip && nameOf(shape.clip))),
    `<g font-family="DejaVu Sans, Verdana, sans-serif" fill="${INK}">`,
    ...captions.map(textElement),
    '</g>\n</svg>\n',
  ].join('\n');
}

function ink(key: 'fill' | 'stroke', colour: string): string {
  const opacity = colour.length > 7 ? ` ${key}-opacity="${short(Number.parseInt(colour.slice(7), 16) / 255)}"` : '';
  return ` ${key}="${colour.slice(0, 7)}"${opacity}`;
}

function pathElement({ paths, closed, fill, stroke, width = 1, dash = [] }: Shape, clip?: string): string {
  return [
    `<path d="${paths.map((path) => `M${path.map(short).join(' ')}${closed ? 'Z' : ''}`).join('')}"`,
    fill ? ink('fill', fill) : ' fill="none"',
    stroke ? `${ink('stroke', stroke)} stroke-width="${width}"` : '',
    dash.length > 0 ? ` stroke-dasharray="${dash.join(' ')}"` : '',
    clip ? ` clip-path="url(#${clip})"` : '',
    '/>',
  ].join('');
}

function textElement({ text, x, y, size, align, turned }: Caption): string {
  const spans = partsOf(text).flatMap((part) => part.spans);
  // Firefox has no baseline-shift, so each span moves from the height of the one before.
  const content = spans.map((span, k) => {
    const shift = size * ((spans[k - 1]?.rise ?? 0) - span.rise);
    const style = [
      span.italic ? ' font-style="italic"' : '',
      span.size === 1 ? '' : ` font-size="${short(size * span.size)}"`,
      shift === 0 ? '' : ` dy="${short(shift)}"`,
    ].join('');
    return style ? `<tspan${style}>${escapeMarkup(span.text)}</tspan>` : escapeMarkup(span.text);
  });
  const place = turned
    ? `transform="translate(${short(x + BASELINE * size)} ${short(y)}) rotate(-90)"`
    : `x="${short(x)}" y="${short(y + BASELINE * size)}"`;
  return `<text ${place} font-size="${size}" text-anchor="${ANCHORS[align]}" xml:space="preserve">${content.join('')}</text>`;
}
