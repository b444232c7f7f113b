/** The NACA 0012 of Vassberg and Jameson (2010), whose trailing edge is sharp and lies at x = 1.00893. */
import { airfoil } from '../airfoil/case.js';
import { nacaSection } from '../airfoil/naca.js';
import type { Case } from '../case.js';

export const naca0012: Case = {
  ...airfoil(nacaSection('0012')),
  summary: 'The NACA 0012 airfoil on O-grids',
  parameters: { mach: 0.8, alpha: 1.25, vortex: false },
};
