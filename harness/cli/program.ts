import { Command, CommanderError } from 'commander';
import { MeshError } from '../../solver/index.js';
import { withPlugins } from '../plugins/scope.js';
import { causeOf, InputError } from '../support/errors.js';
import { version } from '../support/package.js';
import { addAccept } from './accept.js';
import { addBench } from './bench.js';
import { addCompare } from './compare.js';
import { addDiagnose } from './diagnose.js';
import { addExport } from './export.js';
import { addFourier } from './fourier.js';
import { addGci } from './gci.js';
import { addHistory } from './history.js';
import { addInit } from './init.js';
import { addList } from './list.js';
import { addMeasure } from './measure.js';
import { addMerge } from './merge.js';
import { addRate } from './rate.js';
import { addReport } from './report.js';
import { addSolve } from './solve.js';
import { addSurvey } from './survey.js';
import { collect, printable } from './terminal.js';
import { addValidate } from './validate.js';
import { addVerify } from './verify.js';
import { afterWrongCall } from './wrong-call.js';

function withPluginOption(command: Command): Command {
  return command.option('--plugin <file>', 'load a plug-in, for any command; may be repeated', collect);
}

/** The commands, whose flags follow from what is registered and from the active plug-ins. */
export function newProgram(): Command {
  const program = withPluginOption(new Command('eulerbench'))
    .description('Tells whether a steady compressible-flow solver is right and, if it is not, where the fault lies.')
    .version(version)
    .addHelpText(
      'after',
      '\nTo verify your own solver, start with: eulerbench init DIR --example battery\n\nExit status: 0 all passed, 1 a check or run failed, 2 the call or an input is wrong.',
    )
    .exitOverride();
  for (const add of [
    addInit,
    addVerify,
    addMerge,
    addAccept,
    addCompare,
    addHistory,
    addSolve,
    addDiagnose,
    addMeasure,
    addExport,
    addBench,
    addSurvey,
    addFourier,
    addGci,
    addRate,
    addList,
    addValidate,
    addReport,
  ])
    add(program);
  return program;
}

/** Runs the command with these arguments, and sets the exit code of the process. */
export async function runProgram(args: readonly string[]): Promise<void> {
  let rest = args;
  try {
    const first = withPluginOption(new Command()).exitOverride();
    const { operands, unknown } = first.parseOptions([...args]);
    rest = [...operands, ...unknown];
    await withPlugins(first.opts().plugin, () => newProgram().parseAsync(args, { from: 'user' }));
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      const ours = !(error instanceof InputError || error instanceof MeshError);
      process.stderr.write(`${ours ? 'eulerbench failed' : 'error'}: ${printable(causeOf(error))}\n`);
      process.exitCode = ours ? 1 : 2;
    }
    if (process.exitCode) await afterWrongCall(newProgram(), rest);
  }
}
