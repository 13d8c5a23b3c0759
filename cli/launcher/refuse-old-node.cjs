// The library imports this first, so that an old Node gets a clear error before any other code fails on it.
const problem = require('./node-version.cjs').oldNodeProblem();
if (problem !== undefined) throw new Error(problem);
