// A Slurm without authentication, so it lives in a network namespace that nothing outside can reach. Its own process
// namespace ends every daemon and job with the test.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder, until } from '../support/cli.js';

const NAMESPACES = ['--net', '--uts', '--pid', '--fork', '--kill-child', '--mount-proc'];
const PATH = `${process.env.PATH}:/usr/sbin:/sbin`;

/** Why Slurm cannot be started here, or null. */
export function obstacle() {
  const env = { ...process.env, PATH };
  const tools = ['slurmctld', 'slurmd', 'sbatch', 'unshare', 'nsenter', 'ip'];
  const lacking = tools.filter((tool) => spawnSync('sh', ['-c', `command -v ${tool}`], { env }).status !== 0);
  if (lacking.length > 0) return `not installed: ${lacking.join(', ')}`;
  return spawnSync('unshare', [...NAMESPACES, 'true'], { env }).status === 0 ? null : 'no right to make namespaces';
}

const configuration = (folder) => `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
# A requeued job waits for its credential to expire, by default for two minutes.
AuthInfo=cred_expire=5
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MessageTimeout=60
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES
`;

// With 127.0.0.1 as its only address, Slurm resolves no name. The last line ends when the test's process does.
const START = `set -e
echo localhost > /proc/sys/kernel/hostname
ip link set lo up
ip address add 127.0.0.2/8 dev lo
slurmctld -D >/dev/null 2>&1 &
slurmd -D >/dev/null 2>&1 &
echo started
read -r _`;

/** Gives a function that runs a command on the login node. */
export async function startSlurm() {
  const folder = scratchFolder();
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name));
  const env = { ...Object.fromEntries(inherited), PATH, SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(env.SLURM_CONF, configuration(folder));
  const host = spawn('unshare', [...NAMESPACES, 'bash', '-c', START], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = new Promise((resolve) => host.on('close', resolve));
  onTestFinished(async () => {
    host.stdin.end();
    await ended;
  });
  await new Promise((resolve, reject) => {
    host.stdout.once('data', resolve);
    ended.then(() => reject(new Error('the namespaces could not be set up')));
  });
  const run = (...command) =>
    new Promise((resolve) =>
      execFile(
        'nsenter',
        ['--target', String(host.pid), '--net', '--uts', ...command],
        { env },
        (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
      ),
    );
  await until(async () => (await run('sinfo', '--noheader', '--format=%t')).stdout.trim() === 'idle', 60);
  return run;
}
