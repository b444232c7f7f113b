/** SU2's native mesh format. */
import type { Format } from '../format.js';
import { su2Grid } from '../grids/su2.js';
import { readNumber } from '../number.js';
import { addTagged, cornerNodes, emptyMesh, MeshLines, type MeshUse, type RawElement, type RawMesh } from './raw.js';

/** By VTK's numbers. */
const CELLS: Partial<Record<number, number>> = { 5: 3, 9: 4 };
const EDGES: typeof CELLS = { 3: 2 };
const SOLIDS: typeof CELLS = { 10: 4, 12: 8, 13: 6, 14: 5 };
const NAMES: Partial<Record<number, string>> = {
  1: 'point',
  3: 'line',
  5: 'triangle',
  9: 'quadrilateral',
  10: 'tetrahedron',
  12: 'hexahedron',
  13: 'prism',
  14: 'pyramid',
};

const KEYWORDS = /^(?:[NI]ZONE|NDIME|AO[AS]_OFFSET|NELEM|NPOIN|NMARK|MARKER_TAG|MARKER_ELEMS|FFD_NBOX|NPERIODIC)$/;
const ONE_ZONE = 'only a mesh of one zone is read, so save the zone to solve in a file of its own';

const typeName = (type: number): string => (NAMES[type] ? `${type} (${NAMES[type]})` : String(type));

export function parseSu2(lines: MeshLines, use: MeshUse = 'solve'): RawMesh {
  const mesh = emptyMesh();
  const element = (id: number, sizes: typeof CELLS, what: string): RawElement => {
    const numbers = lines.numbers(`${what} ${id}`, 2);
    const type = numbers[0];
    const given = numbers.length - 1;
    const size =
      sizes[type] ??
      lines.fail(
        `${what} ${id} has the unsupported type ${typeName(type)}; it must be ${Object.keys(sizes).map(Number).map(typeName).join(' or ')}`,
      );
    if (given < size || given > size + 1) lines.fail(`${what} ${id} needs ${size} nodes, but has ${given} numbers`);
    return { corners: numbers.slice(1, size + 1), id, line: lines.line };
  };
  const seen = new Set<string>();
  let tag: string | undefined;
  let [markers, announcedMarkers] = [0, 0];
  // Deformation boxes and periodic transformations have rows and keywords of their own, up to the next keyword of the mesh.
  let isSkipping = false;
  for (let text = lines.next(); text !== undefined; text = lines.next()) {
    const [, word = '', value = ''] = /^(\w+)\s*=\s*([^%]*)/.exec(text) ?? [];
    const key = word.toUpperCase();
    if (!KEYWORDS.test(key)) {
      if (isSkipping) continue;
      if (!key)
        lines.fail(
          `a keyword such as NELEM= should stand here, not "${text.slice(0, 60)}"; is the count before it too small?`,
        );
      lines.remark(`${word}= is no keyword of an SU2 mesh, and is not used; correct or delete the line`);
      continue;
    }
    isSkipping = key === 'FFD_NBOX' || key === 'NPERIODIC';
    const number = readNumber(value.trim().split(/\s/)[0]) ?? Number.NaN;
    if (key === 'NZONE' && number !== 1) lines.fail(`NZONE is ${value.trim()}; ${ONE_ZONE}`);
    if (key === 'IZONE' && (seen.has(key) || seen.has('NELEM'))) lines.fail(`a second zone starts here; ${ONE_ZONE}`);
    if (seen.has(key) && !key.startsWith('MARKER_')) lines.fail(`${key}= stands twice; ${ONE_ZONE}`);
    seen.add(key);
    if (use === 'solve' && (key === 'AOA_OFFSET' || key === 'AOS_OFFSET')) takeOffset(key, number, mesh, lines);
    // The first transformation is the identity, which older versions of SU2 wrote into every mesh.
    if (use === 'solve' && key === 'NPERIODIC' && number > 1)
      lines.fail('the mesh is periodic, and there is no such condition');
    if (key === 'FFD_NBOX' && number > 0) lines.remark('the deformation boxes are not used', 'note');
    if (key === 'NMARK') announcedMarkers = number;
    if (key === 'NDIME' && number !== 2) {
      if (use === 'solve' || number !== 3)
        lines.fail(
          `NDIME is ${value.trim()}, but only meshes of ${use === 'solve' ? 2 : '2 or 3'} dimensions are read`,
        );
      if (seen.has('NPOIN') || seen.has('NELEM')) lines.fail('NDIME= must stand before the points and elements');
      [mesh.z, mesh.cellDimension] = [[], 3];
    }
    if (key === 'MARKER_TAG') tag = value.trim() || lines.fail('the marker has no name');
    if (key === 'NELEM') {
      for (let k = 0, count = lines.count(number, 'elements'); k < count; k++)
        mesh.cells.push(element(k, mesh.z ? SOLIDS : CELLS, 'element'));
    } else if (key === 'NPOIN') {
      for (let k = 0, count = lines.count(number, 'points'); k < count; k++) {
        const point = lines.numbers(`point ${k}`, mesh.z ? 3 : 2, 0);
        mesh.z?.push(point[2]);
        mesh.nodes.push(point[0], point[1]);
        mesh.ids.push(k);
      }
    } else if (key === 'MARKER_ELEMS') {
      const name = tag ?? lines.fail('MARKER_TAG= must stand before MARKER_ELEMS=');
      const side = mesh.z ? 'face' : 'edge';
      for (let k = 0, count = lines.count(number, `${side}s`); k < count; k++)
        addTagged(mesh, name, element(k, mesh.z ? CELLS : EDGES, `"${name}" ${side}`));
      tag = undefined;
      markers++;
    }
  }
  const missing = ['NDIME', 'NELEM', 'NPOIN'].find((key) => !seen.has(key));
  if (missing) lines.fail(`the file ends without ${missing}=`);
  const requirePoints = ({ corners, line }: RawElement): void => {
    const stray = corners.find((node) => node < 0 || node >= mesh.ids.length);
    if (stray !== undefined) lines.fail(`there is no point ${stray}; the ${mesh.ids.length} points count from 0`, line);
  };
  mesh.cells.forEach(requirePoints);
  [...mesh.tags.values()].flat().forEach(requirePoints);
  if (seen.has('NMARK') && markers !== announcedMarkers)
    lines.warn(
      `${lines.file}: NMARK is ${announcedMarkers}, but ${markers} markers follow, which are all read; correct NMARK`,
    );
  const unused = mesh.ids.length - cornerNodes(mesh).length;
  if (unused > 0) lines.warn(`${lines.file}: no element uses ${unused} of the ${mesh.ids.length} points`, 'note');
  return mesh;
}

/** SU2 adds these degrees to the angles of attack and sideslip of its configuration. Its 2D stream has no sideslip. */
function takeOffset(key: 'AOA_OFFSET' | 'AOS_OFFSET', degrees: number, mesh: RawMesh, lines: MeshLines): void {
  if (!(Math.abs(degrees) <= 360)) lines.fail(`${key}= needs an angle in degrees`);
  if (degrees === 0) return;
  if (key === 'AOA_OFFSET') mesh.alphaOffset = degrees;
  const effect = key === 'AOA_OFFSET' ? 'is added to the angle of attack' : 'has no effect in two dimensions';
  lines.remark(`${key} of ${degrees}° ${effect}, as in SU2`, 'note');
}

export const su2Format: Format = {
  mesh: {
    recognises: (file, head) => /\.su2$/i.test(file) || /(?:NDIME|NZONE|NELEM|NPOIN)\s*=/i.test(head),
    read: (file, bytes, warn) => parseSu2(new MeshLines(file, bytes, warn)),
  },
  grid: su2Grid,
};
