import fc from 'fast-check';

// These would change what the programs under test print and do.
for (const name of Object.keys(process.env))
  if (/^(FORCE_COLOR|LC_.*|FLITRIG_SIMULATOR|FLITRIG_QUEUE_PASSWORD)$/.test(name)) delete process.env[name];
process.env.LANG = 'C.UTF-8';

// Property tests are seeded, so a failure repeats. PROPERTY_SEED explores others.
fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 1) });
