/** A one-node Slurm on 127.0.0.1, with its own configuration, key and ports, and no accounting. It needs root. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { until } from './helpers.js';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  const at = (name) => join(folder, name);
  const [host] = hostname().split('.');
  const [controllerPort, nodePort] = await freePorts(2);
  // The daemons can keep to one address only if it is that of the host's name.
  const local = /^127\.0\.0\.1\s/.test(spawnSync('getent', ['-s', 'files', 'hosts', host]).stdout);
  const settings = {
    ClusterName: 'test',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmctldPort: controllerPort,
    SlurmdPort: nodePort,
    ...(local && { CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny' }),
    SlurmUser: 'root',
    AuthInfo: `socket=${at('munge')}`,
    StateSaveLocation: at('state'),
    SlurmdSpoolDir: at('spool'),
    SlurmctldPidFile: at('slurmctld.pid'),
    SlurmdPidFile: at('slurmd.pid'),
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU_Memory',
    SlurmdParameters: 'config_overrides',
    JobAcctGatherType: 'jobacct_gather/linux',
    JobAcctGatherFrequency: 1,
    JobAcctGatherParams: 'OverMemoryKill',
    SchedulerParameters: 'batch_sched_delay=0,sched_min_interval=0',
    MaxArraySize: 4,
    DefMemPerCPU: 1000,
    KillWait: 2,
    MessageTimeout: 3,
    ReturnToService: 2,
    NodeName: `node NodeHostname=${host} NodeAddr=127.0.0.1 CPUs=8 RealMemory=8000`,
  };
  const partitions = ['main Default=YES', 'night'].map((name) => `PartitionName=${name} Nodes=node`);
  const lines = [...Object.entries(settings).map((entry) => entry.join('=')), ...partitions];
  writeFileSync(at('slurm.conf'), `${lines.join('\n')}\n`);
  writeFileSync(at('key'), randomBytes(128), { mode: 0o600 });
  for (const name of ['state', 'spool']) mkdirSync(at(name));

  const env = { SLURM_CONF: at('slurm.conf') };
  const options = { env: { ...process.env, ...env }, encoding: 'utf8' };
  const call = (program, ...args) => execFileSync(program, args, { ...options, stdio: 'pipe' }).trim();
  const daemons = new Map();
  const launch = (program, ...args) => {
    const child = spawn(program, args, { ...options, stdio: 'ignore' });
    daemons.set(program, { child, ended: once(child, 'exit') });
  };
  const halt = async (program) => {
    daemons.get(program).child.kill();
    await daemons.get(program).ended;
  };
  const stop = async () => {
    spawnSync('scancel', ['--me'], options);
    await until(() => !spawnSync('squeue', ['-h'], options).stdout);
    for (const program of [...daemons.keys()].reverse()) await halt(program);
    rmSync(folder, { recursive: true, force: true });
  };

  const files = { socket: 'munge', 'key-file': 'key', 'pid-file': 'munge.pid', 'seed-file': 'seed' };
  launch('munged', '--foreground', '--force', ...Object.entries(files).map(([flag, name]) => `--${flag}=${at(name)}`));
  try {
    await until(() => existsSync(at('munge')));
    launch('slurmctld', '-D');
    launch('slurmd', '-D', '-N', 'node');
    await until(() => spawnSync('sinfo', ['-h', '-o', '%T'], options).stdout?.trim() === 'idle');
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, call, stop, haltController: () => halt('slurmctld'), startController: () => launch('slurmctld', '-D') };
}
