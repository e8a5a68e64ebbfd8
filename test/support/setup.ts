import fc from 'fast-check';

// Property tests are seeded, so a failure repeats. PROPERTY_SEED explores others.
fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 1) });
