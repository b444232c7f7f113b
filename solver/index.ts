/** The one entry to the solver. Cases and the harness import nothing else of it. */

export { type Boundary, boundaryFluxes } from './boundaries/index.js';
export { jst } from './central/methods.js';
export { explicitCfl, type Tableau, type TableauSettings, tableau } from './central/runge-kutta/tableau.js';
export { PRANDTL, SUTHERLAND, TURBULENT_PRANDTL, Viscosity } from './central/viscous/viscosity.js';
export { bisect } from './core/bisect.js';
export { Domain } from './core/domain.js';
export { allocate, VARIABLES } from './core/fields.js';
export { type Forces, forces, type WallPoint, wallDistribution, wallForces, wallPatch } from './core/forces.js';
export type { PreparedMethod, Settings } from './core/method.js';
export { type Equations, type Gridded, onElements, onGrids, type Problem, type Viscous } from './core/problem.js';
export type { Discretisation, Scheme } from './core/scheme.js';
export { choice, SettingError } from './core/settings.js';
export { type DiscreteSolution, type SolveOutcome, type Stopping, solve } from './core/solve.js';
export { type Roster, Team } from './core/team.js';
export { Work } from './core/work.js';
export { type CycleRates, measureCycle } from './diagnosis/rates.js';
export { type SlowPart, slowPart } from './diagnosis/slow-part.js';
export { fastLevels } from './fast/methods.js';
export { Face } from './fluxes/face.js';
export { osherFlux } from './fluxes/osher.js';
export type { Anatomy } from './iteration/anatomy.js';
export type { Iteration } from './iteration/iteration.js';
export { solveCholesky } from './linear/cholesky.js';
export { ownersOf } from './mesh/assemble.js';
export {
  curveEntry,
  type Edge,
  type EdgeCurve,
  type Elements,
  edgeEnds,
  edgeKey,
  elementMesh,
  nodeAt,
  outlineEdges,
} from './mesh/elements.js';
export {
  coarsenGrid,
  countsOf,
  extent,
  extrude,
  type Grid,
  grid3D,
  mapGrid,
  type Point,
} from './mesh/grid.js';
export { AXIS, type Mesh, MeshError, type MeshLevel } from './mesh/mesh.js';
export { type BlockSide, CORNERS, type PatchOf, type RimEdge, renamePatches, SIDES, sideOf } from './mesh/sides.js';
export { openSlits, slitsOf } from './mesh/slits.js';
export { structuredMesh } from './mesh/structured.js';
export { CURVE_DEGREE, gridElements, refine, triangulate } from './mesh/subdivide.js';
export { cross, dot, minus, plus, scaled, type Vector, vectorAt } from './mesh/vector.js';
export { nodeWelder, type Polygons, polygons, weldRims } from './mesh/weld.js';
export { flowMethods, type MethodName, methods, scalarMethods, spectralMethods } from './methods.js';
export { type FlowField, Gas, type Primitive, speedOf } from './physics/gas.js';
export { ScalarDomain, type ScalarLaw, type ScalarProblem } from './scalar/domain.js';
export { scalarDec } from './scalar/methods.js';
export { ScalarScheme } from './scalar/scheme.js';
export { SHU_STAGES } from './spectral/explicit.js';
export { SpectralScheme } from './spectral/scheme.js';
export { gaussRule } from './spectral/triangle.js';
export { GaussSeidel } from './upwind/gauss-seidel.js';
export { type LimiterName, limiters } from './upwind/limiters.js';
export { differencesFor, Reconstruction, type ReconstructionSettings } from './upwind/reconstruction.js';
export { UpwindScheme } from './upwind/scheme.js';
export { hasFastInflow, highestMach, StrongShocks } from './upwind/strong-shocks.js';
