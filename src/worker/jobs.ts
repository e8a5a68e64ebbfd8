/** All that a worker can be asked to do. This is also the module that worker threads load. */
import { simulationJob } from '../assurance/gates/simulation-job.js';
import { trialJob } from '../assurance/gates/trial-job.js';
import { gradeJob } from '../assurance/grade-job.js';
import { answerJob, type JobContext } from '../farm/job.js';
import { sweepJob } from '../studies/sweep/job.js';
import { vectorJob } from '../vectors/vector-job.js';

export default function answer(job: string, context: JobContext = {}): Promise<string> {
  return answerJob(job, [vectorJob, gradeJob, simulationJob, trialJob, sweepJob], context);
}

/** Called to find out when a thread has loaded its modules. */
export const ready = (): string => '';
