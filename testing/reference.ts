/** The pages of `docs/reference` that are made from the command line and the schemas. */

import { fileSchemas } from '../harness/api/schemas.js';
import { checkKinds } from '../harness/checks/check.js';
import { newProgram } from '../harness/cli/program.js';
import { anchorOf } from './manual.js';

const NOTICE = '<!-- Generated: npx vitest run testing/reference.test.ts --update -->';
const LEGEND = 'A key in bold is required. Its choices follow it in brackets, and its own keys in braces.';

/** The checks that most studies use come first. */
const LEADING_CHECKS = ['order', 'formal-order', 'grid-convergence', 'value', 'rate', 'entropy', 'distribution'];

const code = (name) => `\`${name}\``;
const list = (names) => (names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`);
const page = (title, ...parts) => `${[`# ${title}`, NOTICE, ...parts.flat(Infinity).filter(Boolean)].join('\n\n')}\n`;

/** Outside backticks, Markdown's own signs stand for themselves. */
const plain = (text) => text.replace(/`[^`]*`|[*<_$]/g, (part) => (part.length > 1 ? part : `\\${part}`));
const item = (term, text) => `- ${term}${text ? `: ${plain(text).replace(/\.$/, '')}.` : ''}`;

/**
 * Makes the sections of one page from entries `{ name, lines }`. Where several entries stand alike in an earlier section,
 * a sentence points there in their place.
 */
function sections() {
  const homes = new Map();
  const homeOf = ({ lines }) => homes.get(lines.join());
  return (title, lead, entries) => {
    const shared = [...new Set(entries.map(homeOf))]
      .map((home) => ({ home, taken: entries.filter((entry) => homeOf(entry) === home) }))
      .filter(({ home, taken }) => home && taken.length > 1);
    const own = entries.filter((entry) => !shared.some(({ home }) => home === homeOf(entry)));
    for (const entry of own) homes.set(entry.lines.join(), homeOf(entry) ?? title);
    const pointers = shared.map(
      ({ home, taken }) =>
        `For ${list([...new Set(taken.map(({ name }) => name))])}, see [${home}](#${anchorOf(home)}).`,
    );
    return [`## ${title}`, lead, own.flatMap(({ lines }) => lines).join('\n'), pointers.join(' ')];
  };
}

async function commandsPage() {
  const program = newProgram();
  const help = program.createHelp();
  const section = sections();
  const entry = (name, term, text) => ({ name, lines: [item(code(term), text.replaceAll('"', ''))] });
  const flags = ({ options }) =>
    options
      .filter(({ hidden, long }) => !hidden && long !== '--version')
      .map((option) => {
        const name = option.helpGroupHeading?.startsWith('Parameters') ? "the case's parameters" : code(option.long);
        return entry(name, option.flags, help.optionDescription(option));
      });
  const given = ({ registeredArguments }) =>
    registeredArguments
      .filter(({ description }) => description)
      .map((argument) => entry(code(argument.name()), argument.name(), help.argumentDescription(argument)));
  return page(
    'Commands',
    '`eulerbench COMMAND --help` prints the same. [Output and exit status](output.md) says what the commands write.',
    flags(program).length > 0 && section('Every command', '', flags(program)),
    program.commands.map((command) => {
      const usage = `eulerbench ${command.name()} ${command.usage().replace('[options]', '')}`;
      const lead = `${code(usage.replace(/ +/g, ' ').trim())}: ${plain(command.description())}.`;
      return section(command.name(), lead, [...given(command), ...flags(command)]);
    }),
  );
}

/** The schema of one value in a list or a dictionary, or else the schema itself. */
const entryOf = (schema) =>
  schema.items ?? (!schema.properties && schema.additionalProperties?.type ? schema.additionalProperties : schema);

/** An entry for each key. The keys of an object get lines of their own if it has many and describes them all. */
function keysOf(schema, without = []) {
  return Object.entries(schema.properties)
    .filter(([key]) => !['$schema', 'formatVersion', 'kind', 'adapter', ...without].includes(key))
    .map(([key, value]) => {
      const { properties = {}, enum: choices = [] } = entryOf(value);
      // Parameters differ from case to case, and the page of the commands has the usual ones.
      const inner = key === 'parameters' ? [] : Object.keys(properties);
      const isLarge = inner.length > 4 && inner.every((name) => properties[name].description);
      const term = [
        schema.required?.includes(key) ? `**${code(key)}**` : code(key),
        choices.length > 0 ? ` (${choices.map(code).join(', ')})` : '',
        inner.length > 0 && !isLarge ? ` ${code(`{${inner.join(', ')}}`)}` : '',
      ].join('');
      const below = isLarge ? keysOf(entryOf(value)).flatMap(({ lines }) => lines) : [];
      return { name: code(key), lines: [item(term, value.description), ...below.map((line) => `  ${line}`)] };
    });
}

function studyPage({ study }) {
  const section = sections();
  const { then: known, else: command } = study.properties.solver.else;
  return page(
    'Keys of a study',
    `${LEGEND} The [checks](check-keys.md) have a page of their own. The \`parameters\` are those that [\`solve\`](commands.md#solve) takes as flags.`,
    section('The study', '', keysOf(study)),
    section(
      'A command',
      'These keys of `solver` [run your own program](../how-to/run-your-solver.md).',
      keysOf(command),
    ),
    known.oneOf.map((schema) => {
      const name = schema.properties.adapter.const;
      return section(name, `These keys of \`solver\` go with \`"adapter": "${name}"\`.`, keysOf(schema));
    }),
  );
}

function checksPage() {
  const section = sections();
  const common = checkKinds.get('converges').schema;
  return page(
    'Keys of the checks',
    `A check is an object whose \`kind\` is one of the headings below. [What each check asks](checks.md) has the formulas. ${LEGEND}`,
    section('Every check', '', keysOf(common)),
    [...new Set([...LEADING_CHECKS, ...checkKinds.names().toSorted()])].map((name) => {
      const { summary, schema } = checkKinds.get(name);
      const lead = plain(`${summary}. ${schema.description ?? ''}`.trim());
      return section(name, lead, keysOf(schema, Object.keys(common.properties)));
    }),
  );
}

function filesPage({ study, case: caseFile, reference, ...written }) {
  const section = sections();
  const boundary = caseFile.properties.boundaries.additionalProperties.then;
  const kinds = boundary.properties.kind;
  const sources = reference.properties.source.oneOf.map(
    ({ properties: { kind, ...keys } }) => `${code(kind.const)}, with ${list(Object.keys(keys).map(code))}`,
  );
  const links = Object.keys(written).map((name) => `[${name}](../../references/schemas/${name}-1.schema.json)`);
  return page(
    'Stored files',
    `A file that one release accepts opens in every later one. The JSON files that you write may have comments and trailing commas, but no unknown or repeated key. Point a file's \`$schema\` at its schema in \`references/schemas\` for completion in your editor. ${LEGEND}`,
    section('A case', '', keysOf(caseFile)),
    section(
      'A boundary of a case',
      `Its \`kind\` is one of ${list(kinds.enum.map(code))}. ${kinds.description}.`,
      keysOf(boundary),
    ),
    section(
      'A reference',
      `It needs \`"formatVersion": 1\`. The \`kind\` of its source is ${sources.join('; or ')}.`,
      keysOf(reference),
    ),
    '## Files that eulerbench writes',
    `Their schemas describe their keys: ${list(links)}. Later versions may add keys. A figure that does not exist is left out, so no file holds a NaN.`,
  );
}

/** The text of each page, by its file's name. */
export async function referencePages() {
  const schemas = fileSchemas();
  return {
    'commands.md': await commandsPage(),
    'study-keys.md': studyPage(schemas),
    'check-keys.md': checksPage(),
    'stored-files.md': filesPage(schemas),
  };
}
