/** Digests of all that decides the result of a job. */

import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { adapterOf } from '../adapters/adapters.js';
import type { InputFile, JobInputs } from '../model/adapter.js';
import type { Job } from '../model/job.js';
import { loadPlugin } from '../plugins/load.js';
import { geometryContent } from '../problem/cases.js';
import { digest, fileDigest } from '../support/digest.js';
import { onFile } from '../support/errors.js';
import { OutputFolder } from '../support/output-folder.js';
import { packageRoot } from '../support/package.js';
import { remember } from '../support/remember.js';

/** Each file under a path, with what any write to it changes. */
type Stamps = ReadonlyMap<string, string>;

const BUILD: InputFile = { name: 'eulerbench', path: join(packageRoot, 'dist') };
/** The parts of the build that no run loads, and the bytecode, which follows from the bundle but differs from build to build. */
const UNLOADED = ['types', 'benchmark.js', 'bytecode'].map((name) => join(BUILD.path, name));
/** These change by use, with no change to the solver. */
const BY_PRODUCTS = /^(\.git|__pycache__|\.eulerbench-.*|eulerbench-stale)$/;
/** These run a script, and the machines of one CI service often have them in slightly different builds. */
const INTERPRETER = /^(node|python[\d.]*|perl|ruby|julia|env|(ba|da|z)?sh)(\.exe)?$/;
const LAUNCHER = /^(mpirun|mpiexec|srun)$/;
const isNoInterpreter = ({ path }: InputFile): boolean => !INTERPRETER.test(basename(path));

/** Each file is taken as it was when it was first asked for. */
export class Fingerprints {
  private readonly stamps = new Map<string, Stamps>();
  private readonly contents = new Map<string, string>();
  private readonly geometries = new Map<unknown, string>();
  private readonly ofJobs = new Map<Job, Required<JobInputs>>();
  private readonly skipped: ReadonlySet<string>;

  /** `written` are the folders that this call writes to, beside its output. They are no part of a folder that a solver depends on. */
  constructor(written: readonly string[]) {
    this.skipped = new Set([...UNLOADED, ...written.map((folder) => resolve(folder))]);
  }

  /** The digest of eulerbench's own code. */
  build(): string {
    return this.content(BUILD);
  }

  inputs(job: Job): Required<JobInputs> {
    const none = { files: [], programs: [], mentioned: [], variables: {} };
    return remember(this.ofJobs, job, () => {
      const own = { ...none, ...adapterOf(job).inputs(job) };
      const paths = (job.plugins ?? []).flatMap((file) => loadPlugin(file).files);
      return { ...own, files: [...own.files, ...paths.map((path) => ({ name: path, path, isTemplate: true }))] };
    });
  }

  /** The digest of the job, its program and the files that its study names. It is the same on every machine, and in every folder. */
  portable(job: Job): string {
    const { files, programs, variables } = this.inputs(job);
    const contents = [...files, ...programs.filter(isNoInterpreter)].map((file) => this.content(file));
    return digest([this.description(job), contents, variables]);
  }

  /** The digest of all that decides the result here. Node is part of that: its mathematical functions change in the last bit. */
  key(job: Job): string {
    const { complete, programs } = this.inputs(job);
    const place = [job.folder, process.version, process.platform, process.arch];
    if (!complete) return digest([this.description(job), place, this.stamp(job)]);
    return digest([
      this.portable(job),
      place,
      programs.map((file) => this.content(file)),
      this.mentioned(job),
      this.build(),
    ]);
  }

  /** A short digest of the solver's program and of the files that it depends on. Without any, the solver is our own. */
  program(job: Job): string | undefined {
    const { files, programs, mentioned } = this.inputs(job);
    // A folder that a command only mentions may be a large one for its scratch files.
    const read = mentioned.filter(({ path }) => statSync(path, { throwIfNoEntry: false })?.isFile());
    const { startsPrograms, instant } = adapterOf(job);
    const own = [...files, ...programs, ...read].filter(
      (file) => !file.isTemplate && isNoInterpreter(file) && !LAUNCHER.test(basename(file.path)),
    );
    const contents = new Set((startsPrograms ? own : instant ? [] : [BUILD]).map((file) => this.content(file)));
    return contents.size > 0 ? digest([...contents]).slice(0, 12) : undefined;
  }

  /** The digest of the further files that a command mentions. The solver may write to these, so they may differ between shards. */
  mentioned(job: Job): string {
    return digest(
      this.inputs(job)
        .mentioned.filter(isNoInterpreter)
        .map((file) => [file.name, this.content(file)]),
    );
  }

  /** Whether a file that the command mentions has been written since its key was taken. */
  mentionedChanged(job: Job): boolean {
    return this.changedAmong(this.inputs(job).mentioned) !== undefined;
  }

  /** Changes whenever a file of the job is written, even if it is then put back. */
  stamp(job: Job): string {
    return digest(this.filesOf(job).map(({ path }) => this.firstStamps(path)));
  }

  /** A file of the job that has been written since its key was taken, if there is one. */
  changed(job: Job): string | undefined {
    return this.changedAmong(this.filesOf(job));
  }

  private filesOf(job: Job): InputFile[] {
    const { files, programs } = this.inputs(job);
    return [BUILD, ...files, ...programs];
  }

  private changedAmong(sources: readonly InputFile[]): string | undefined {
    for (const { path } of sources) {
      const [before, now] = [this.stamps.get(path), this.readStamps(path)];
      if (!before) return path;
      const file = [...before.keys(), ...now.keys()].find((name) => before.get(name) !== now.get(name));
      if (file !== undefined) return file;
    }
    return undefined;
  }

  /** A user's grid is large, and many jobs share it. */
  private description(job: Job): string {
    const { flow } = job;
    const geometry = flow && remember(this.geometries, flow.geometry, () => digest(geometryContent(flow.geometry)));
    return digest({ ...job, folder: undefined, plugins: undefined, flow: flow?.parameters, geometry });
  }

  private content({ path }: InputFile): string {
    return remember(this.contents, path, () =>
      digest(
        [...this.firstStamps(path).keys()].map((file) => [
          relative(path, file).replaceAll('\\', '/'),
          fileDigest(file),
          // Only its owner's right to run it is the same in every checkout, and no run needs that of our own code.
          path !== BUILD.path && onFile(file, 'read', () => statSync(file).mode & 0o100),
        ]),
      ),
    );
  }

  private firstStamps(path: string): Stamps {
    return remember(this.stamps, path, () => this.readStamps(path));
  }

  /** Links are followed, but not round in a circle. */
  private readStamps(root: string): Stamps {
    const stamps = new Map<string, string>();
    const skipped = new Set(this.skipped);
    const visit = (path: string, above: readonly string[]): void => {
      const found = onFile(path, 'read', () => statSync(path, { bigint: true, throwIfNoEntry: false }));
      if (found?.isFile()) stamps.set(path, [found.ino, found.size, found.mtimeNs, found.ctimeNs].join());
      if (!found?.isDirectory()) return;
      const [real, names] = onFile(path, 'read', () => [realpathSync(path), readdirSync(path)] as const);
      if (above.includes(real)) return;
      for (const own of OutputFolder.written(path)) skipped.add(own);
      for (const inner of names.sort().map((name) => join(path, name))) {
        if (!BY_PRODUCTS.test(basename(inner)) && !skipped.has(inner) && !OutputFolder.holdsJob(inner))
          visit(inner, [...above, real]);
      }
    };
    visit(root, []);
    return stamps;
  }
}
