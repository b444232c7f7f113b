import { bluntBody } from './blunt-body/case.js';
import type { Case } from './case.js';
import { channelBump } from './channel-bump/case.js';
import { contactAligned } from './contact-aligned/case.js';
import { contactOblique } from './contact-oblique/case.js';
import { cylinder } from './cylinder/case.js';
import { gaussianBump } from './gaussian-bump/case.js';
import { manufactured } from './manufactured/case.js';
import { naca0012 } from './naca0012/case.js';
import { niBump } from './ni-bump/case.js';
import { shockReflection } from './shock-reflection/case.js';
import { sineBump } from './sine-bump/case.js';
import { supersonicChannel } from './supersonic-channel/case.js';
import { supersonicVortex } from './supersonic-vortex/case.js';
import { wedge } from './wedge/case.js';

export const cases = {
  'blunt-body': bluntBody,
  'channel-bump': channelBump,
  'contact-aligned': contactAligned,
  'contact-oblique': contactOblique,
  cylinder,
  'gaussian-bump': gaussianBump,
  manufactured,
  naca0012,
  'ni-bump': niBump,
  'shock-reflection': shockReflection,
  'sine-bump': sineBump,
  'supersonic-channel': supersonicChannel,
  'supersonic-vortex': supersonicVortex,
  wedge,
} satisfies Record<string, Case>;

export type CaseName = keyof typeof cases;
