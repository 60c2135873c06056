import fc from 'fast-check';

// One seed makes every run alike. Set TEST_SEED to try other cases.
fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 20240301) });
