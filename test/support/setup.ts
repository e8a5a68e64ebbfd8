import fc from 'fast-check';

// These would change what the programs under test print and do.
for (const name of ['FORCE_COLOR', 'FLITRIG_SIMULATOR', 'FLITRIG_QUEUE_PASSWORD']) delete process.env[name];

// Property tests are seeded, so a failure repeats. PROPERTY_SEED explores others.
fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 1) });
