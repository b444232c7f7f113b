import { dirname } from 'node:path';
import type { Results, Shard } from '../../../references/results.js';
import { readAnyResults } from '../../formats/stored.js';
import { digest } from '../../support/digest.js';
import { currentCommit, uncommittedEdits } from '../../support/environment.js';
import { InputError } from '../../support/errors.js';
import type { JsonFile } from '../../support/json.js';
import { requireFresh } from '../../support/stale.js';
import type { Warn } from '../../support/text.js';

export interface Part extends Results {
  readonly json: JsonFile;
  readonly folder: string;
  readonly shard: Shard;
}

/** Shards that began further apart may be of different nights. */
const SAME_NIGHT_HOURS = 12;

/** The shards of one call, in order. A missing, doubled or foreign one is refused. */
export function readShards(paths: readonly string[], warn: Warn): Part[] {
  const parts = paths.map((path): Part => {
    const { json, results } = readAnyResults(path);
    requireFresh(json.file);
    const { shard, studies } = results;
    if (!shard) throw new InputError(`${json.file}: this is no shard; it was made without --shard`);
    json.refuse([
      ...(shard.index > shard.count ? [{ path: ['shard', 'index'], message: 'is above the count' }] : []),
      ...(shard.studies.length === studies.length
        ? []
        : [{ path: ['shard', 'studies'], message: 'must have one entry for each study' }]),
    ]);
    return { ...results, json, folder: dirname(json.file), shard };
  });
  const [first] = parts;
  const { count } = first.shard;
  const found = new Map<number, Part>();
  const faults = parts.flatMap((part) => {
    const why = difference(part, first);
    if (why) return `${part.json.file}: it does not belong with ${first.json.file}: ${why}`;
    const twin = found.get(part.shard.index);
    found.set(part.shard.index, twin ?? part);
    return twin
      ? `${part.json.file}: shard ${part.shard.index}/${count} is given twice, also as ${twin.json.file}`
      : [];
  });
  const indices = Array.from({ length: count }, (_, k) => k + 1);
  const missing = indices.filter((index) => !found.has(index)).map((index) => `${index}/${count}`);
  if (missing.length > 0 && !parts.some((part) => difference(part, first)))
    faults.push(
      missing.length === 1
        ? `shard ${missing} is missing`
        : `shards ${missing.slice(0, 20).join(', ')}${missing.length > 20 ? ', …' : ''} are missing`,
    );
  if (faults.length > 0) throw new InputError(faults.join('\n'));

  for (const doubt of doubtsOf(parts)) warn(doubt);
  return indices.map((index) => found.get(index) as Part);
}

/** Signs that shards which fit one another are still not tonight's. */
function doubtsOf(parts: readonly Part[]): string[] {
  const [first] = parts;
  const hoursSince = (date: string): number => (Date.now() - Date.parse(date)) / 3_600_000;
  const begun = parts.map(({ environment }) => hoursSince(environment.date));
  const apart = Math.max(...begun) - Math.min(...begun);
  const age = Math.min(...parts.map(({ shard, environment }) => hoursSince(shard.ended ?? environment.date)));
  const [theirs, ours] = [first.environment.commit, currentCommit()].map((commit) => commit?.replace(/-dirty$/, ''));
  const differing = first.studies.find((_, k) =>
    parts.some(({ shard }) => shard.studies[k].mentioned !== first.shard.studies[k].mentioned),
  );
  return [
    apart > SAME_NIGHT_HOURS && `the shards began ${Math.round(apart)} hours apart; is one left from an earlier night?`,
    age > SAME_NIGHT_HOURS && `the last shard ended ${Math.round(age)} hours ago; are they left from an earlier night?`,
    theirs && ours && theirs !== ours && `the shards are of commit ${theirs}, but this folder is at ${ours}`,
    theirs &&
      theirs === ours &&
      ![undefined, first.shard.edits].includes(uncommittedEdits()) &&
      'this folder has uncommitted changes that the shards lack',
    differing && `a file that the command of "${differing.name}" mentions differs between the shards`,
  ].filter((doubt) => typeof doubt === 'string' && doubt !== '') as string[];
}

function difference({ shard, environment, studies }: Part, other: Part): string | undefined {
  if (shard.count !== other.shard.count) return `it is one of ${shard.count} shards, not of ${other.shard.count}`;
  const commits = [environment.commit, other.environment.commit];
  if (commits.every(Boolean) && commits[0] !== commits[1]) return `it is of commit ${commits.join(', not ')}`;
  if (commits.every(Boolean) && shard.edits !== other.shard.edits) return 'it has other uncommitted changes';
  if (shard.build !== other.shard.build) return 'another build of eulerbench made it';
  const [plugins, theirs] = [environment, other.environment].map((own) => own.plugins?.map((each) => each.digest));
  if (digest(plugins) !== digest(theirs)) return 'it has other plug-ins, or one was edited in between';
  const [names, others] = [studies, other.studies].map((each) => each.map(({ name }) => name));
  if (digest([names, shard.suite]) !== digest([others, other.shard.suite]))
    return 'it has other studies, or has them in another order';
  const changed = names.find((_, k) => shard.studies[k].digest !== other.shard.studies[k].digest);
  if (changed !== undefined) return `the study "${changed}" differs, or a file that it uses does`;
  if (digest([shard.baseline, shard.partial]) !== digest([other.shard.baseline, other.shard.partial]))
    return 'it was given another --baseline or --partial';
  return undefined;
}
