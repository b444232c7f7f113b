import '../api/built-ins.js';
import { runProgram } from './program.js';

// A reader such as `head` may close the pipe early. The exit status must still be the verdict's.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(2);
  });
}

export const finished = runProgram(process.argv.slice(2));
