/** A plug-in's reporter. Its file goes in a folder that every call clears, so that it cannot state an earlier call's verdict. */

import type { Results } from '../../references/results.js';
import { Catalog } from '../support/catalog.js';
import { briefly, type Site } from './site.js';

type Render = (results: Results) => string | undefined;

export const PLUGIN_REPORTS = 'reports/';

export const pluginReporters = new Catalog<Render>('reporter');

export function reporterOf(render: Render, site: Site, name: string): Render {
  site.requireFunction(render);
  if (/[A-Z_]/.test(name)) throw site.fault("this names a file, in small letters, digits, '.' and '-'");
  return (results) => {
    const text = site.call(() => render(structuredClone(results)));
    if (text !== undefined && typeof text !== 'string') throw site.fault(`it must give text, not ${briefly(text)}`);
    return text;
  };
}
