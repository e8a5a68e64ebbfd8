import { execFileSync } from 'node:child_process';

/** The CLI's tests run the built program, so it must match the source. */
export default function build() {
  if (!process.env.SKIP_BUILD) execFileSync('npm', ['run', '--silent', 'build'], { stdio: 'inherit' });
}
