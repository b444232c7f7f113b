/** PNG files with a palette. They are a quarter of the size of the canvas library's, which has no such mode. */
import { deflateSync, gzipSync } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const COLOURS = 256;

/** `pixels` holds the red, green, blue and alpha of each pixel of an opaque picture, row by row. */
export function encodePng(pixels: Uint8Array, width: number, height: number): Buffer {
  const { palette, indices } = choosePalette(pixels);
  // Each row opens with a 0, for no filter.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0, at = 0, to = 0; y < height; y++) {
    to++;
    for (let x = 0; x < width; x++, at += 4) rows[to++] = indices[bucketOf(pixels, at)];
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('PLTE', Buffer.from(palette.flat())),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Colours that agree in the top five bits of each channel count as one. */
function bucketOf(pixels: Uint8Array, at: number): number {
  return ((pixels[at] >> 3) << 10) | ((pixels[at + 1] >> 3) << 5) | (pixels[at + 2] >> 3);
}

/** Each further colour is the one that the palette so far serves worst, by its distance and its number of pixels. */
function choosePalette(pixels: Uint8Array): { palette: number[][]; indices: Uint8Array } {
  const sums = new Float64Array(4 << 15);
  for (let at = 0; at < pixels.length; at += 4) {
    const to = 4 * bucketOf(pixels, at);
    sums[to] += pixels[at];
    sums[to + 1] += pixels[at + 1];
    sums[to + 2] += pixels[at + 2];
    sums[to + 3]++;
  }
  const used: { bucket: number; count: number; colour: number[]; distance: number }[] = [];
  for (let bucket = 0; bucket < 1 << 15; bucket++) {
    const count = sums[4 * bucket + 3];
    if (count === 0) continue;
    used.push({ bucket, count, colour: [0, 1, 2].map((k) => Math.round(sums[4 * bucket + k] / count)), distance: 1e6 });
  }
  const palette: number[][] = [];
  const indices = new Uint8Array(1 << 15);
  for (let next = used.reduce((a, b) => (b.count > a.count ? b : a)); next.distance > 0 && palette.length < COLOURS; ) {
    const [red, green, blue] = next.colour;
    for (const own of used) {
      const distance = (own.colour[0] - red) ** 2 + (own.colour[1] - green) ** 2 + (own.colour[2] - blue) ** 2;
      if (distance >= own.distance) continue;
      own.distance = distance;
      indices[own.bucket] = palette.length;
    }
    palette.push(next.colour);
    for (const own of used) if (own.count * own.distance > next.count * next.distance) next = own;
  }
  return { palette, indices };
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(data.length);
  // A gzip file ends in the CRC-32 and the length of its content. Node has no `crc32` before 20.15.
  return Buffer.concat([length, body, gzipSync(body, { level: 0 }).subarray(-8, -4).reverse()]);
}
