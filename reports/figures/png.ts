/** PNG files with a palette. They are a quarter of the size of the canvas library's, which has no such mode. */
import { deflateSync, gzipSync } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
/** With more, the smoothed edges of lines and letters cost bytes that no one sees. */
const COLOURS = 128;
const BUCKETS = 1 << 15;

/** `pixels` holds the red, green, blue and alpha of each pixel of an opaque picture, row by row. */
export function encodePng(pixels: Uint8Array, width: number, height: number): Buffer {
  const view = new DataView(pixels.buffer, pixels.byteOffset, pixels.length);
  const { palette, indices } = choosePalette(countColours(view));
  // Each row opens with a 0, for no filter.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0, at = 0, to = 0; y < height; y++) {
    to++;
    for (let x = 0; x < width; x++, at += 4) rows[to++] = indices[bucketOf(view.getInt32(at, true))];
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('PLTE', Buffer.from(palette)),
    chunk('IDAT', deflateSync(rows, { level: 4 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Colours that agree in the top five bits of each channel count as one. */
function bucketOf(pixel: number): number {
  return ((pixel >> 3) & 0x1f) | ((pixel >> 6) & 0x3e0) | ((pixel >> 9) & 0x7c00);
}

/** For each bucket: the sums of the red, green and blue of its pixels, and their number. */
function countColours(view: DataView): Float64Array {
  const sums = new Float64Array(4 * BUCKETS);
  for (let at = 0, end = view.byteLength; at < end; ) {
    const pixel = view.getInt32(at, true);
    let count = 0;
    for (; at < end && view.getInt32(at, true) === pixel; at += 4) count++;
    const to = 4 * bucketOf(pixel);
    for (let channel = 0; channel < 3; channel++) sums[to + channel] += count * ((pixel >> (8 * channel)) & 0xff);
    sums[to + 3] += count;
  }
  return sums;
}

/** Each further colour is the one that the palette so far serves worst, by its distance and its number of pixels. */
function choosePalette(sums: Float64Array): { palette: number[]; indices: Uint8Array } {
  const used: number[] = [];
  for (let bucket = 0; bucket < BUCKETS; bucket++) if (sums[4 * bucket + 3] > 0) used.push(bucket);
  const counts = Float64Array.from(used, (bucket) => sums[4 * bucket + 3]);
  const [reds, greens, blues] = [0, 1, 2].map((channel) =>
    Int32Array.from(used, (bucket, k) => Math.round(sums[4 * bucket + channel] / counts[k])),
  );
  const distances = new Float64Array(used.length).fill(Infinity);
  const palette: number[] = [];
  const indices = new Uint8Array(BUCKETS);
  for (let index = 0, next = used.length - 1; index < Math.min(COLOURS, used.length); index++) {
    const [red, green, blue] = [reds[next], greens[next], blues[next]];
    palette.push(red, green, blue);
    for (let k = 0, worst = 0; k < used.length; k++) {
      const distance = (reds[k] - red) ** 2 + (greens[k] - green) ** 2 + (blues[k] - blue) ** 2;
      if (distance < distances[k]) {
        distances[k] = distance;
        indices[used[k]] = index;
      }
      if (counts[k] * distances[k] <= worst) continue;
      worst = counts[k] * distances[k];
      next = k;
    }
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
