/** The drawing libraries. They load on first use, so that commands without figures start quickly. */
import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);

export const FONT = 'eulerbench DejaVu Sans';
export const INK = '#1b1f24';
/** Figures are laid out this wide, and drawn at `SCALE` pixels to the unit. */
export const WIDTH = 680;
export const SCALE = 1.5;

let library: typeof import('canvas') | undefined;

/** The canvas library with the shipped font, because CI images often have none. */
export function canvasLibrary(): typeof import('canvas') {
  if (!library) {
    library = load('canvas') as typeof import('canvas');
    library.GlobalFonts.registerFromPath(load.resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'), FONT);
  }
  return library;
}
